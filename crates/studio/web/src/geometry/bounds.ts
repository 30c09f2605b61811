import { between, type Point } from "./point";

export interface Bounds {
  min: Point;
  max: Point;
}

/** Without points, the bounds are inside out and meet nothing. */
export function boundsOf(points: Iterable<Point>): Bounds {
  const min: Point = [Infinity, Infinity];
  const max: Point = [-Infinity, -Infinity];
  for (const [x, y] of points) {
    min[0] = Math.min(min[0], x);
    min[1] = Math.min(min[1], y);
    max[0] = Math.max(max[0], x);
    max[1] = Math.max(max[1], y);
  }
  return { min, max };
}

export const isEmpty = ({ min, max }: Bounds) => min[0] > max[0];
export const centreOf = ({ min, max }: Bounds) => between(min, max, 0.5);
export const extentOf = ({ min, max }: Bounds) => Math.max(max[0] - min[0], max[1] - min[1]);
export const around = (all: Bounds[]) =>
  boundsOf(all.flatMap((bounds) => (isEmpty(bounds) ? [] : [bounds.min, bounds.max])));

export const grown = ({ min, max }: Bounds, by: number): Bounds => ({
  min: [min[0] - by, min[1] - by],
  max: [max[0] + by, max[1] + by],
});

export const reaches = ({ min, max }: Bounds, [x, y]: Point, margin = 0) =>
  x >= min[0] - margin && x <= max[0] + margin && y >= min[1] - margin && y <= max[1] + margin;

export const encloses = (outer: Bounds, inner: Bounds) =>
  reaches(outer, inner.min) && reaches(outer, inner.max);

export const meet = (a: Bounds, b: Bounds) =>
  a.min[0] <= b.max[0] && b.min[0] <= a.max[0] && a.min[1] <= b.max[1] && b.min[1] <= a.max[1];

export const overlap = (a: Bounds, b: Bounds): Bounds => ({
  min: [Math.max(a.min[0], b.min[0]), Math.max(a.min[1], b.min[1])],
  max: [Math.min(a.max[0], b.max[0]), Math.min(a.max[1], b.max[1])],
});

export const cornersOf = ({ min, max }: Bounds): Point[] => [min, [max[0], min[1]], max, [min[0], max[1]]];
