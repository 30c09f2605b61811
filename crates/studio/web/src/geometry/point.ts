import type { Point } from "../generated/scene";

/** Metres on the plan, with y pointing up. */
export type { Point };

/** CSS pixels on the page, with y pointing down. */
export interface Pixel {
  x: number;
  y: number;
}

export const add = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];
export const subtract = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const scale = (a: Point, factor: number): Point => [a[0] * factor, a[1] * factor];
export const between = (a: Point, b: Point, share: number): Point => add(a, scale(subtract(b, a), share));
export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const pixelsApart = (a: Pixel, b: Pixel) => Math.hypot(a.x - b.x, a.y - b.y);
export const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
export const leftOf = (a: Point): Point => [-a[1], a[0]];

/** The unit vector from one point to another, or along x if they are the same. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length > 0 ? scale(subtract(to, from), 1 / length) : [1, 0];
}

/** To the millimetre, so that saved files stay readable. */
export const tidy = (a: Point): Point => [Math.round(a[0] * 1000) / 1000, Math.round(a[1] * 1000) / 1000];

/** The greatest of 1, 2, 5, 10, 20… (and their fractions) that is at most the value. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
}
