import type * as Types from "../generated/scene";

/** The elements that the studio shows, by the name that edits give their kind. */
export interface Elements {
  region: Types.Region;
  exit: Types.Exit;
  crowd: Types.Crowd;
  entrance: Types.Entrance;
  barrier: Types.Barrier;
  flow_line: Types.FlowLine;
  area: Types.Area;
  signal: Types.Signal;
  storyboard: Types.Storyboard;
  moving_obstacle: Types.MovingObstacle;
  connection: Types.Connection;
  lift: Types.Lift;
  route: Types.Route;
}

export type ElementKind = keyof Elements;
export type Kind = ElementKind | Types.Part | "measure";

interface Traits {
  label: string;
  /** It may have windows of time. */
  timed?: boolean;
  /** Its name is written on the plan. */
  named?: boolean;
  /** It covers much of the plan, so a drag on it pans until it is selected. */
  backdrop?: boolean;
}

/** From the top of the plan to the bottom, which is the order in which a click finds them. */
export const KINDS: Record<Kind, Traits> = {
  barrier: { label: "Barrier", timed: true },
  measure: { label: "Measure", named: true },
  moving_obstacle: { label: "Moving obstacle", timed: true },
  exit: { label: "Exit", timed: true, named: true },
  entrance: { label: "Entrance", timed: true, named: true },
  area: { label: "Area", timed: true, named: true },
  route: { label: "Route" },
  lift: { label: "Lift", timed: true, named: true },
  connection: { label: "Connection", timed: true, named: true },
  flow_line: { label: "Flow line", timed: true },
  obstacle: { label: "Obstacle", backdrop: true },
  crowd: { label: "Crowd", backdrop: true },
  region: { label: "Region", timed: true, backdrop: true },
  walkable: { label: "Ground", backdrop: true },
  storyboard: { label: "Storyboard", timed: true },
  signal: { label: "Signal", timed: true },
};

export const ELEMENT_KINDS = Object.keys(KINDS).filter(
  (kind) => !["walkable", "obstacle", "measure"].includes(kind),
) as ElementKind[];

export const listOf = <K extends ElementKind>(scene: Types.Scene | null, kind: K) =>
  scene?.[`${kind}s`] as Elements[K][] | undefined;
