// Stairs, ramps, escalators and lift shafts between the stacked floors.
import type { Connection, Lift } from "../../generated/scene";
import { treadsOf } from "../../geometry/flight";
import type { Point } from "../../geometry/point";
import { hasSteps, stepCount } from "../../scene/connections";
import { elementItem } from "../../scene/item";
import { drawnHeight, levelOf } from "../../state/floors";
import { scene } from "../../state/run";
import { isStacked } from "../floors";
import { edgesOf, hairlines, SOLID, Triangles } from "../gl/shapes";
import { layer, ORDER } from "../gl/space";
import { mixed, palette, rgb } from "../palette";
import { CAR_HEIGHT } from "./cars";
import { isShut } from "./shut";

/** In metres. */
const WAIST = 0.2;
const BALUSTRADE = 0.9;

const heightOn = (id: string) => levelOf(id)?.height ?? 0;

function flight(connection: Connection, solid: Triangles, glass: Triangles) {
  const item = elementItem("connection", connection);
  const [from, to] = [heightOn(connection.from), heightOn(connection.to)];
  const at = (share: number) => drawnHeight(from + (to - from) * share);
  const { ground, kinds, solid: faded } = palette.value;
  const tint = isShut(item) ? faded : kinds.connection;
  const strength = connection.kind === "escalator" ? 0.55 : 0.26;
  const [top, side] = [rgb(mixed(ground, tint, strength)), rgb(mixed(ground, tint, strength + 0.3))];
  const count = hasSteps(connection) ? stepCount(connection, to - from) : 1;
  for (const { near, far, shares } of treadsOf(item.line, item.width, count)) {
    const [start, end] = [at(shares[0]), at(shares[1])];
    const edge = (which: 0 | 1, low: number, high: number): [Point, number][] => [
      [near[which], start + low],
      [far[which], end + low],
      [far[which], end + high],
      [near[which], start + high],
    ];
    if (hasSteps(connection)) {
      const ring = [near[0], far[0], far[1], near[1]];
      solid.block([ring], (start + end) / 2 - Math.abs(end - start) - WAIST, (start + end) / 2, top, side);
    } else {
      solid.face([...edge(0, 0, 0).slice(0, 2), ...edge(1, 0, 0).slice(2)], top);
      for (const which of [0, 1] as const) solid.face(edge(which, -WAIST, 0), side);
    }
    for (const which of [0, 1] as const) glass.face(edge(which, 0, BALUSTRADE), rgb(tint), 0.14);
  }
}

function shaft(lift: Lift, glass: Triangles) {
  const item = elementItem("lift", lift);
  const stops = lift.floors.map((id) => drawnHeight(heightOn(id)));
  const colour = isShut(item) ? palette.value.solidEdge : palette.value.kinds.lift;
  const top = Math.max(...stops) + CAR_HEIGHT;
  for (const polygon of item.polygons)
    glass.block(polygon, Math.min(...stops), top, rgb(colour), rgb(colour), 0.07);
  const rims = [...stops, top].map((height) => ({ segments: edgesOf(item.polygons), height: height + 0.02 }));
  return hairlines(rims, colour, ORDER.glass);
}

export const stackedFlights = () =>
  layer(() => {
    if (!isStacked.value) return [];
    const { connections = [], lifts = [] } = scene.value ?? {};
    const [solid, glass] = [new Triangles(), new Triangles()];
    for (const connection of connections) flight(connection, solid, glass);
    const rims = lifts.map((lift) => shaft(lift, glass));
    return [solid.mesh(ORDER.raised, SOLID), glass.mesh(ORDER.glass, { depthTest: true }), ...rims];
  });
