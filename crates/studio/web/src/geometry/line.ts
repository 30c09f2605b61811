import { add, between, clamp, direction, distance, leftOf, scale, subtract, type Point } from "./point";

export type Segment = [Point, Point];

export function segmentsOf(line: Point[], closed = false): Segment[] {
  const segments: Segment[] = [];
  let previous = closed && line.length > 2 ? line.at(-1) : undefined;
  for (const point of line) {
    if (previous) segments.push([previous, point]);
    previous = point;
  }
  return segments;
}

export const lengthOf = (line: Point[]) => segmentsOf(line).reduce((sum, [a, b]) => sum + distance(a, b), 0);

export function nearestOn([a, b]: Segment, point: Point): Point {
  const [dx, dy] = subtract(b, a);
  const share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1);
  return between(a, b, clamp(share, 0, 1));
}

export function distanceTo(line: Point[], point: Point, closed = false): number {
  let least = line[0] ? distance(line[0], point) : Infinity;
  for (const segment of segmentsOf(line, closed))
    least = Math.min(least, distance(nearestOn(segment, point), point));
  return least;
}

/** Douglas and Peucker's method: drops points that lie within the tolerance of what remains. */
export function simplified(line: Point[], tolerance: number): Point[] {
  const [first, last] = [line[0], line.at(-1)];
  if (!first || !last || line.length < 3) return line;
  let [furthest, greatest] = [0, tolerance];
  line.forEach((point, index) => {
    const away = distance(nearestOn([first, last], point), point);
    if (away > greatest) [furthest, greatest] = [index, away];
  });
  if (furthest === 0) return [first, last];
  const head = simplified(line.slice(0, furthest + 1), tolerance);
  return [...head.slice(0, -1), ...simplified(line.slice(furthest), tolerance)];
}

/** Evenly spaced places along a line, with the way it runs there. */
export function stations(line: Point[], spacing: number): { at: Point; heading: Point }[] {
  const found = [];
  let next = Math.min(spacing, lengthOf(line)) / 2;
  for (const [a, b] of segmentsOf(line)) {
    const length = distance(a, b);
    for (; next < length; next += spacing)
      found.push({ at: between(a, b, next / length), heading: direction(a, b) });
    next -= length;
  }
  return found;
}

export const circle = (centre: Point, radius: number, sides = 16): Point[] =>
  Array.from({ length: sides }, (_, side) => {
    const angle = (2 * Math.PI * side) / sides;
    return add(centre, [radius * Math.cos(angle), radius * Math.sin(angle)]);
  });

/** The rectangle of a width along a segment. */
export function plank([a, b]: Segment, width: number): Point[] {
  const side = scale(leftOf(direction(a, b)), width / 2);
  return [subtract(a, side), subtract(b, side), add(b, side), add(a, side)];
}

/** Overlapping rings that together cover a line of a width, with round ends and joints. */
export const band = (line: Point[], width: number): Point[][] => [
  ...segmentsOf(line).map((segment) => plank(segment, width)),
  ...line.map((point) => circle(point, width / 2)),
];
