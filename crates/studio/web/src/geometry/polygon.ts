import { boundsOf, centreOf, reaches } from "./bounds";
import { segmentsOf, type Segment } from "./line";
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

const edgesOf = (polygon: Polygon) =>
  polygon.flatMap((ring) => (ring.length > 2 ? segmentsOf(ring, true) : []));

/** Where a level line crosses the edges, from left to right. */
const crossings = (edges: Segment[], y: number) =>
  edges
    .filter(([a, b]) => a[1] > y !== b[1] > y)
    .map(([a, b]) => a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
    .sort((a, b) => a - b);

const isWithin = (edges: Segment[], [x, y]: Point) =>
  crossings(edges, y).filter((crossing) => crossing > x).length % 2 === 1;

export const contains = (polygon: Polygon, point: Point) => isWithin(edgesOf(polygon), point);

/** Like `contains`, for many points and a long outline such as a coast: the edges are first sorted into rows. */
export function container(polygon: Polygon): (point: Point) => boolean {
  const [edges, bounds] = [edgesOf(polygon), boundsOf(polygon.flat())];
  const rows = Array.from({ length: Math.ceil(Math.sqrt(edges.length)) + 1 }, (): Segment[] => []);
  const rowOf = (y: number) =>
    Math.floor(((rows.length - 1) * (y - bounds.min[1])) / (bounds.max[1] - bounds.min[1] || 1));
  for (const [a, b] of edges) {
    for (let row = rowOf(Math.min(a[1], b[1])); row <= rowOf(Math.max(a[1], b[1])); row++)
      rows[row]?.push([a, b]);
  }
  return (point) => reaches(bounds, point) && isWithin(rows[rowOf(point[1])] ?? [], point);
}

/** A point well inside, even where the centre of a bent shape is not. */
export function insidePoint(polygon: Polygon): Point {
  const centre = centreOf(boundsOf(polygon[0] ?? []));
  const xs = crossings(edgesOf(polygon), centre[1]);
  let widest = 0;
  for (let index = 0; index + 1 < xs.length; index += 2) {
    const [left = 0, right = 0] = xs.slice(index, index + 2);
    if (right - left > widest) [widest, centre[0]] = [right - left, (left + right) / 2];
  }
  return centre;
}
