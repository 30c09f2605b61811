// Obstacles have no heights, so those of the 3D view are made up.
import { lengthOf } from "../geometry/line";
import { clamp } from "../geometry/point";
import { areaOf, type Polygon } from "../geometry/polygon";

export const BARRIER_HEIGHT = 1.1;

/** Ground that is wider than this, in metres, is taken for a town rather than a building. */
const TOWN = 120;

/** Stout things are taken for buildings, and slim ones for walls that one can see over. */
export function heightOf([outer = []]: Polygon, groundExtent: number): number {
  const thickness = (2 * areaOf([[outer]])) / (lengthOf([...outer, ...outer.slice(0, 1)]) || 1);
  if (groundExtent <= TOWN) return clamp(1.2 * thickness, 1.3, 2.6);
  // A small town is kept low, or its streets could not be seen into.
  const tallest = Math.min(11, groundExtent / 40) * (1 + Math.min(0.45, thickness / 30));
  return clamp(2.2 * thickness, 1.2, tallest);
}
