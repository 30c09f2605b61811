import { boundsOf, centreOf } from "./bounds";
import { segmentsOf } from "./line";
import { subtract, type Point } from "./point";

/** An outer ring and its holes, none of them closed. An outer ring of two points is a thin wall. */
export type Polygon = Point[][];

/** Positive for an anticlockwise ring. */
export function signedArea(ring: Point[]): number {
  const origin = ring[0] ?? [0, 0];
  return segmentsOf(ring, true).reduce((sum, [from, to]) => {
    const [a, b] = [subtract(from, origin), subtract(to, origin)];
    return sum + (a[0] * b[1] - a[1] * b[0]) / 2;
  }, 0);
}

export const areaOf = (polygons: Polygon[]) =>
  polygons
    .flatMap((rings) => rings.map((ring, index) => Math.abs(signedArea(ring)) * (index === 0 ? 1 : -1)))
    .reduce((sum, area) => sum + area, 0);

/** Where a level line crosses the polygon's edges, from left to right. */
function crossings(polygon: Polygon, y: number): number[] {
  return polygon
    .flatMap((ring) => segmentsOf(ring, true))
    .filter(([a, b]) => a[1] > y !== b[1] > y)
    .map(([a, b]) => a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
    .sort((a, b) => a - b);
}

export const contains = (polygon: Polygon, [x, y]: Point) =>
  (polygon[0]?.length ?? 0) > 2 && crossings(polygon, y).filter((crossing) => crossing > x).length % 2 === 1;

/** A point well inside, even where the centre of a bent shape is not. */
export function insidePoint(polygon: Polygon): Point {
  const centre = centreOf(boundsOf(polygon[0] ?? []));
  const xs = crossings(polygon, centre[1]);
  let widest = 0;
  for (let index = 0; index + 1 < xs.length; index += 2) {
    const [left = 0, right = 0] = xs.slice(index, index + 2);
    if (right - left > widest) [widest, centre[0]] = [right - left, (left + right) / 2];
  }
  return centre;
}
