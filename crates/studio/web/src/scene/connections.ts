import type { Connection, ConnectionKind } from "../generated/scene";
import { lengthOf } from "../geometry/line";
import { clamp } from "../geometry/point";

export const CONNECTION_NAMES: Record<ConnectionKind, string> = {
  stairs: "Stairs",
  ramp: "Ramp",
  escalator: "Escalator",
  level: "Level",
};
export const CONNECTION_KINDS = Object.keys(CONNECTION_NAMES) as ConnectionKind[];

/** In metres. A scene has no steps, so those that are drawn are of a usual size. */
const RISER = 0.175;
const SHALLOWEST_TREAD = 0.2;
const MOST_STEPS = 200;

export const hasSteps = ({ kind = "stairs" }: Connection) => kind === "stairs" || kind === "escalator";
export const isOneWay = ({ kind, one_way }: Connection) => kind === "escalator" || Boolean(one_way);

export const stepCount = ({ line }: Connection, rise: number) =>
  clamp(Math.round(Math.min(Math.abs(rise) / RISER, lengthOf(line) / SHALLOWEST_TREAD)), 2, MOST_STEPS);
