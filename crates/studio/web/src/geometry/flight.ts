// The ground that stairs and their like cover: a strip along a centre line, mitred at its bends.
import { segmentsOf, type Segment } from "./line";
import { add, between, direction, distance, leftOf, scale, subtract, type Point } from "./point";

/** The cuts across a flight at each point of its line, from its right side to its left. */
export function crossings(line: Point[], width: number): Segment[] {
  const normals = segmentsOf(line).map(([a, b]) => leftOf(direction(a, b)));
  return line.map((point, index) => {
    const after = normals[index] ?? normals.at(-1) ?? [0, 1];
    const before = normals[index - 1] ?? after;
    const cosine = before[0] * after[0] + before[1] * after[1];
    const side = scale(add(before, after), width / 2 / Math.max(0.2, 1 + cosine));
    return [subtract(point, side), add(point, side)];
  });
}

export function footprint(line: Point[], width: number): Point[] {
  const cuts = crossings(line, width);
  return [...cuts.map(([right]) => right), ...cuts.map(([, left]) => left).reverse()];
}

export interface Tread {
  near: Segment;
  far: Segment;
  /** How much of the rise lies behind its near and its far edge, from 0 to 1. */
  shares: [number, number];
}

/** The part of each stretch that slopes. A landing reaches from a bend to where the inner sides meet. */
export function slopesOf(line: Point[], width: number): Segment[] {
  const landings = crossings(line, width).map(
    ([right, left]) => Math.sqrt(Math.max(0, distance(right, left) ** 2 - width ** 2)) / 2,
  );
  return segmentsOf(line).map(([a, b], index) => {
    const [before = 0, after = 0] = landings.slice(index, index + 2);
    const length = Math.max(distance(a, b), before + after, 1e-9);
    return [between(a, b, before / length), between(a, b, 1 - after / length)];
  });
}

/** The length in the plan over which a flight rises. */
export const runOf = (line: Point[], width: number) =>
  slopesOf(line, width).reduce((sum, slope) => sum + distance(...slope), 0);

/** About so many treads of even depth, and two level ones for the halves of each landing. */
export function treadsOf(line: Point[], width: number, count: number): Tread[] {
  const [cuts, stretches, run] = [crossings(line, width), segmentsOf(line), runOf(line, width) || 1];
  let walked = 0;
  return slopesOf(line, width).flatMap((slope, index) => {
    const [start, length] = [walked, distance(...slope)];
    walked += length;
    const side = scale(leftOf(direction(...(stretches[index] ?? slope))), width / 2);
    const steps = Math.max(1, Math.round((count * length) / run));
    const edge = (step: number) => {
      const middle = between(...slope, step / steps);
      return {
        cut: [subtract(middle, side), add(middle, side)] as Segment,
        share: (start + (length * step) / steps) / run,
      };
    };
    const bend = (at: number, share: number) =>
      cuts
        .slice(1, -1)
        .slice(at, at + 1)
        .map((cut) => ({ cut, share }));
    const edges = [
      ...(index > 0 ? bend(index - 1, start / run) : []),
      ...Array.from({ length: steps + 1 }, (_, step) => edge(step)),
      ...bend(index, walked / run),
    ];
    return edges.flatMap((near, at) =>
      edges
        .slice(at + 1, at + 2)
        .map((far): Tread => ({ near: near.cut, far: far.cut, shares: [near.share, far.share] })),
    );
  });
}
