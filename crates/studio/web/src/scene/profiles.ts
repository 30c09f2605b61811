import type { Conveyance, Edit, Follower, Planner, Profile, Scene, WalkingModel } from "../generated/scene";
import { withoutShare } from "./journeys";
import { listOf } from "./kinds";

/** Without plug-ins, which only a program can supply. */
export type BuiltIn<T> = Extract<T, string>;

export const MODELS: Record<BuiltIn<WalkingModel>, string> = {
  default: "Default",
  social_force: "Social force",
  moussaid: "Moussaïd",
  karamouzas: "Karamouzas",
  orca: "ORCA",
  reynolds: "Reynolds",
};

export const PLANNERS: Record<BuiltIn<Planner>, string> = {
  shared: "Shared maps",
  shortest: "Shortest path",
  corridor: "Corridor map",
  weighted: "Weighted regions",
  grid: "Grid A*",
  steiner: "Steiner points",
  triangle_pruning: "Triangle pruning",
  edge_pruning: "Edge pruning",
  vertex_pruning: "Vertex pruning",
};

export const FOLLOWERS: Record<BuiltIn<Follower>, string> = {
  irm: "IRM",
  miran: "MIRAN",
  disc_miran: "Disc MIRAN",
};

export const CONVEYANCES: Record<Conveyance, string> = {
  stairs: "Stairs",
  ramp: "Ramps",
  escalator: "Escalators",
  lift: "Lifts",
};

const BUILT_IN = ["adult", "design_adult"];

export const isBuiltIn = (id: string) => BUILT_IN.includes(id);
export const profileOf = (scene: Scene | null, id: string) => scene?.profiles?.find((each) => each.id === id);
export const profileIds = (scene: Scene | null) => [
  ...new Set([...BUILT_IN, ...(scene?.profiles ?? []).map(({ id }) => id)]),
];

/** The profiles of the scene from which one inherits, nearest first. */
export function ancestorsOf(scene: Scene | null, profile: Profile): Profile[] {
  const found = [profile];
  for (;;) {
    const last = found.at(-1) ?? profile;
    const next = profileOf(scene, last.base ?? "adult") ?? profileOf(scene, "adult");
    if (!next || found.some(({ id }) => id === next.id)) return found.slice(1);
    found.push(next);
  }
}

/** A built-in profile enters the scene when it is first changed. */
export const changedProfile = (scene: Scene | null, profile: Profile): Edit =>
  profileOf(scene, profile.id) ? { replace: { profile } } : { add: { profile } };

/** Those who used it fall back on the others of their mix, and its heirs inherit from its base. */
export function profileRemoval(scene: Scene, { id, base }: Profile): Edit[] {
  const removal: Edit = { remove: { kind: "profile", id } };
  if (isBuiltIn(id)) return [removal];
  const heirs = (scene.profiles ?? []).filter((other) => other.base === id);
  const users = (["crowd", "entrance"] as const).flatMap((kind) =>
    (listOf(scene, kind) ?? [])
      .filter(
        ({ profile }) => profile === id || (typeof profile === "object" && Object.hasOwn(profile ?? {}, id)),
      )
      .map((source) => ({ replace: { [kind]: { ...source, profile: withoutShare(source.profile, id) } } })),
  );
  return [...heirs.map((heir) => ({ replace: { profile: { ...heir, base } } })), ...users, removal];
}
