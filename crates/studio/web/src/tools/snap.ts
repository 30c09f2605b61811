import { signal } from "@preact/signals";
import { reaches } from "../geometry/bounds";
import { nearestOn, segmentsOf } from "../geometry/line";
import { add, distance, roundStep, tidy, type Point } from "../geometry/point";
import type { Item } from "../scene/item";
import type { Pointer } from "./tool";

export const isSnapping = signal(true);

const ANGLE_STEP = Math.PI / 12;

export interface Snapped {
  at: Point;
  /** It lies on a corner or an edge of something. */
  isAttached: boolean;
}

function nearest(candidates: Point[], to: Point, reach: number): Point | undefined {
  return candidates
    .filter((point) => distance(point, to) <= reach)
    .sort((a, b) => distance(a, to) - distance(b, to))[0];
}

/** The nearest corner in reach, or else the nearest place on an edge. */
export function attachment({ at, reach, alt }: Pointer, items: Item[]): Point | undefined {
  if (alt || !isSnapping.value) return undefined;
  const near = items.filter((item) => reaches(item.bounds, at, 1.5 * reach));
  const edges = near.flatMap((item) => [
    ...item.polygons.flat().flatMap((ring) => segmentsOf(ring, true)),
    ...segmentsOf(item.line),
  ]);
  const onEdge = () =>
    nearest(
      edges.map((edge) => nearestOn(edge, at)),
      at,
      1.2 * reach,
    );
  return nearest(edges.flat(), at, 1.5 * reach) ?? onEdge();
}

export function onGrid(at: Point, { reach, alt }: Pointer): Point {
  const step = alt || !isSnapping.value ? 0.001 : roundStep(1.5 * reach);
  return tidy([Math.round(at[0] / step) * step, Math.round(at[1] / step) * step]);
}

/** With Shift held, the way from the point before is kept to steps of 15°. */
export function snapped(pointer: Pointer, items: Item[], before?: Point): Snapped {
  if (before && pointer.shift) {
    const angle =
      Math.round(Math.atan2(pointer.at[1] - before[1], pointer.at[0] - before[0]) / ANGLE_STEP) * ANGLE_STEP;
    const [length] = onGrid([distance(before, pointer.at), 0], pointer);
    return { at: tidy(add(before, [length * Math.cos(angle), length * Math.sin(angle)])), isAttached: false };
  }
  const attached = attachment(pointer, items);
  return { at: attached ? tidy(attached) : onGrid(pointer.at, pointer), isAttached: Boolean(attached) };
}
