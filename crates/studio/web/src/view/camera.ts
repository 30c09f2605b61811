import { computed, signal } from "@preact/signals";
import { boundsOf, centreOf, cornersOf, extentOf, type Bounds } from "../geometry/bounds";
import { add, between, clamp, subtract, type Pixel, type Point } from "../geometry/point";
import { focalLength, project, unproject, type Pose, type Size } from "./projection";

const RAISED_PITCH = 0.84;
/** Lower, so that one sees in between the floors. */
const STACKED_PITCH = 1.05;
const GLIDE_MILLISECONDS = 350;

export const size = signal<Size>({ width: innerWidth || 1, height: innerHeight || 1 });
export const pose = signal<Pose>({ target: [0, 0], metresPerPixel: 0.05, yaw: 0, pitch: 0 });
export const metresPerPixel = computed(() => pose.value.metresPerPixel);
export const isRaised = computed(() => pose.value.pitch > 0);
/** How much of their height things have: none in the plan view. */
export const rise = computed(() => Math.min(1, pose.value.pitch / 0.25));

export const toPixel = (point: Point, height = 0) =>
  project(pose.value, size.value, point, height * rise.value);
export const toPlan = (pixel: Pixel, height = 0) =>
  unproject(pose.value, size.value, pixel, height * rise.value);
export const middle = (): Pixel => ({ x: size.value.width / 2, y: size.value.height / 2 });

/** In metres above the floor in view. */
const eyeHeight = () => metresPerPixel.value * focalLength(size.value) * Math.cos(pose.value.pitch);

/** The part of the plan that is seen at a height. */
export function boundsSeenAt(level: number): Bounds {
  const [{ width, height }, below] = [size.value, Math.min(level, 0.95 * eyeHeight())];
  return boundsOf([0, width].flatMap((x) => [0, height].map((y) => toPlan({ x, y }, below))));
}

export const visibleBounds = computed(() => boundsSeenAt(0));

/** The pose that shows a point of the plan at a pixel. */
function pinned(next: Pose, point: Point, pixel: Pixel): Pose {
  return { ...next, target: add(next.target, subtract(point, unproject(next, size.value, pixel))) };
}

let glide = 0;

function jumpTo(next: Pose) {
  cancelAnimationFrame(glide);
  pose.value = next;
}

function glideTo(to: Pose) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return jumpTo(to);
  const [from, began] = [pose.value, performance.now()];
  const advance = () => {
    const share = 1 - (1 - Math.min(1, (performance.now() - began) / GLIDE_MILLISECONDS)) ** 3;
    if (share === 1) return jumpTo(to);
    jumpTo({
      target: between(from.target, to.target, share),
      metresPerPixel: from.metresPerPixel * (to.metresPerPixel / from.metresPerPixel) ** share,
      yaw: from.yaw + (to.yaw - from.yaw) * share,
      pitch: from.pitch + (to.pitch - from.pitch) * share,
    });
    glide = requestAnimationFrame(advance);
  };
  advance();
}

export const pan = (from: Pixel, to: Pixel) => jumpTo(pinned(pose.value, toPlan(from), to));

export function zoom(factor: number, about: Pixel = middle()) {
  const next = { ...pose.value, metresPerPixel: clamp(pose.value.metresPerPixel / factor, 0.003, 200) };
  jumpTo(pinned(next, toPlan(about), about));
}

/** By radians. The pitch stops short of showing the horizon. */
export function orbit(turn: number, tilt: number) {
  const yaw = pose.value.yaw + turn;
  jumpTo({
    ...pose.value,
    yaw: Math.atan2(Math.sin(yaw), Math.cos(yaw)),
    pitch: clamp(pose.value.pitch + tilt, 0.25, 1.2),
  });
}

export function setRaised(raised: boolean, building?: { bounds: Bounds; heights: number[] }) {
  if (raised === isRaised.value) return;
  const pitch = !raised ? 0 : building ? STACKED_PITCH : RAISED_PITCH;
  const next = { ...pose.value, yaw: raised ? -0.35 : 0, pitch };
  glideTo(building ? framing(next, building.bounds, building.heights) : next);
}

/** Keeps the picture as it is while the floor at a height becomes the one at height 0. */
export function rebase(height: number) {
  const share = 1 - height / eyeHeight();
  if (share > 0.2)
    jumpTo({ ...pose.value, target: toPlan(middle(), height), metresPerPixel: share * metresPerPixel.value });
}

export const fit = (bounds: Bounds, smoothly = false, heights = [0]) =>
  (smoothly ? glideTo : jumpTo)(framing(pose.value, bounds, heights));

/** The pose that shows the bounds, at each of the heights, in the part of the page that the panels leave free. */
function framing(from: Pose, bounds: Bounds, heights: number[]): Pose {
  const clear = document.querySelector(".clearing")?.getBoundingClientRect();
  const { x, y, width, height } = clear?.width && clear.height ? clear : { x: 0, y: 0, ...size.value };
  const centre = { x: x + width / 2, y: y + height / 2 };
  const extent = Math.max(1, extentOf(bounds), ...heights.map(Math.abs));
  let next = { ...from, target: centreOf(bounds), metresPerPixel: extent / 300 };
  // Perspective has no simple inverse, but a few corrections come close enough.
  for (let round = 0; round < 8; round++) {
    const pixels = cornersOf(bounds).flatMap((corner) =>
      heights.map((z) => project(next, size.value, corner, z)),
    );
    const seen = boundsOf(pixels.map((pixel) => [pixel.x, pixel.y]));
    const [[across, down], [midX, midY]] = [subtract(seen.max, seen.min), centreOf(seen)];
    const scaled = Math.max(0.008, 1.1 * next.metresPerPixel * Math.max(across / width, down / height));
    next = pinned(
      { ...next, metresPerPixel: scaled },
      unproject(next, size.value, { x: midX, y: midY }),
      centre,
    );
  }
  return next;
}
