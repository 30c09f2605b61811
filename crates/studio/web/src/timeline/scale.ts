import { computed, signal } from "@preact/signals";
import { clamp } from "../geometry/point";
import { KINDS } from "../scene/kinds";
import { spansOf } from "../scene/time";
import { allItems } from "../state/items";
import { clock, marks, start } from "../state/run";

/** In seconds. Each divides into six even parts. */
const LENGTHS = [120, 180, 360, 720, 1800, 3600, 7200, 21600, 43200, 86400, 259200, 1036800, 2592000];

export const timedItems = computed(() => allItems.value.filter((item) => KINDS[item.kind].timed));

const lastPlanned = computed(() => {
  const times = timedItems.value.flatMap((item) => spansOf({ start: start.value }, item.active).flat());
  return [...times, ...marks.value.map(({ time }) => time)]
    .filter(Number.isFinite)
    .reduce((a, b) => Math.max(a, b), 0);
});

/** The length while something is dragged, which must not change under the pointer. */
export const heldLength = signal<number | null>(null);

/** The seconds that the timeline shows: all that has happened or is planned, and some room. */
export const length = computed(() => {
  const needed = Math.max(
    1.05 * lastPlanned.value,
    Math.min(clock.value?.limit ?? 0, 1.05 * (clock.value?.furthest ?? 0)),
  );
  return heldLength.value ?? LENGTHS.find((seconds) => seconds >= needed) ?? needed;
});

export const percent = (seconds: number) => `${(100 * clamp(seconds / length.value, 0, 1)).toFixed(2)}%`;

/** The time under a page's x on an element that spans the timeline. */
export function timeAt(x: number, lane: Element): number {
  const { left, width } = lane.getBoundingClientRect();
  const step = length.value / 120;
  const grain = step <= 3 ? 1 : step <= 15 ? 5 : 60;
  return Math.round((clamp((x - left) / width, 0, 1) * length.value) / grain) * grain;
}

/** Follows the pointer from a press to its release. A cancelled drag ends with nothing. */
export function follow(
  press: PointerEvent,
  move: (event: PointerEvent) => void,
  end: (event?: PointerEvent) => void,
) {
  if (press.button !== 0) return;
  press.stopPropagation();
  heldLength.value = length.value;
  const listening = new AbortController();
  const finish = (event?: PointerEvent) => {
    listening.abort();
    end(event);
    heldLength.value = null;
  };
  addEventListener("pointermove", move, listening);
  addEventListener("pointerup", finish, listening);
  addEventListener("pointercancel", () => finish(), listening);
}
