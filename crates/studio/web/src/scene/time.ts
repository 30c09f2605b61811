import type { Active, Scene, Time } from "../generated/scene";

/** Seconds of the run. An end of Infinity is for ever. */
export type Span = [from: number, until: number];

function reading(time: Time): number {
  if (typeof time === "number") return time;
  const [hours = 0, minutes = 0, seconds = 0] = time.split(":").map(Number);
  return hours * 3600 + minutes * 60 + seconds;
}

type Clock = Pick<Scene, "start"> | null;

export const secondsOf = (scene: Clock, time: Time) =>
  typeof time === "number" ? time : reading(time) - reading(scene?.start ?? 0);

export const spansOf = (scene: Clock, active: Active | null | undefined): Span[] =>
  (active ?? [[0, null]]).map(([from, until]) => [
    secondsOf(scene, from),
    until === null ? Infinity : secondsOf(scene, until),
  ]);

export const isActive = (scene: Clock, active: Active | null | undefined, now: number) =>
  !active || spansOf(scene, active).some(([from, until]) => from <= now && now < until);

/** The windows with one replaced. An end that has not moved keeps the way it was written. */
export function withSpan(scene: Clock, active: Active, index: number, [from, until]: Span): Active {
  const kept = (old: Time | null, seconds: number) =>
    old !== null && secondsOf(scene, old) === seconds ? old : seconds;
  return active.map((window, at) =>
    at === index ? [kept(window[0], from), until === Infinity ? null : kept(window[1], until)] : window,
  );
}

const twoDigits = (value: number) => String(Math.floor(value)).padStart(2, "0");

/** Like `1:05` or `2:01:05`. */
export function duration(seconds: number): string {
  const whole = Math.floor(Math.max(0, seconds) + 1e-6);
  const tail = twoDigits(whole % 60);
  if (whole < 3600) return `${Math.floor(whole / 60)}:${tail}`;
  return `${Math.floor(whole / 3600)}:${twoDigits((whole / 60) % 60)}:${tail}`;
}

/** The time on the scene's clock if it has one, and otherwise since the start. */
export function timeLabel(scene: Clock, seconds: number): string {
  if (scene?.start == null) return duration(seconds);
  const clock = reading(scene.start) + seconds + 1e-6;
  return [(clock / 3600) % 24, (clock / 60) % 60, clock % 60].map(twoDigits).join(":");
}
