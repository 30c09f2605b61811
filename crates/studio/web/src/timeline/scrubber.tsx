import { computed, signal } from "@preact/signals";
import { submit } from "../link/edits";
import { timeLabel } from "../scene/time";
import { clock, marks, now, start } from "../state/run";
import { follow, length, percent, timeAt } from "./scale";

const wanted = signal<number | null>(null);

/** Where the play head stands: under the pointer, or where the engine is hurrying to, or at the present. */
export const headTime = computed(() => wanted.value ?? clock.value?.seeking ?? now.value);

let isSeeking = false;

/** One request at a time, always for the latest place, so that a quick drag builds no backlog. */
async function seek(time: number) {
  wanted.value = time;
  if (isSeeking) return;
  isSeeking = true;
  await submit({ type: "seek", time });
  isSeeking = false;
  if (wanted.value !== null && wanted.value !== time) await seek(wanted.value);
  else wanted.value = null;
}

function scrub(press: PointerEvent) {
  const lane = press.currentTarget as Element;
  const move = (event: PointerEvent) =>
    void seek(Math.min(timeAt(event.clientX, lane), clock.value?.limit ?? Infinity));
  if (press.button === 0) move(press);
  follow(press, move, () => undefined);
}

// The clock comes ten times a second, and these follow it without rendering anything.
const reachedStyle = computed(() => `width: ${percent(clock.value?.furthest ?? 0)}`);
const playedStyle = computed(() => `width: ${percent(now.value)}`);
const headStyle = computed(() => `left: ${percent(headTime.value)}`);
const headSeconds = computed(() => Math.floor(headTime.value));

const Ruler = () => (
  <>
    {[0, 1, 2, 3, 4, 5].map((part) => (
      <span key={part} class="tick" style={{ left: percent((part * length.value) / 6) }}>
        {timeLabel({ start: start.value }, (part * length.value) / 6)}
      </span>
    ))}
    {[...new Map(marks.value.map((mark) => [percent(mark.time), mark]))].map(([left, { verb, id }]) => (
      <i key={left} class="mark" style={{ left }} title={`${verb.replace("_", " ")} ${id ?? ""}`} />
    ))}
  </>
);

export const Scrubber = () => (
  <div
    class="scrubber"
    data-testid="scrubber"
    role="slider"
    tabIndex={0}
    aria-label="Time"
    aria-valuemin={0}
    aria-valuemax={length.value}
    aria-valuenow={headSeconds}
    onPointerDown={scrub}
  >
    <div class="groove">
      <i class="reached" style={reachedStyle} />
      <i class="played" style={playedStyle} />
    </div>
    <Ruler />
    <i class="head" style={headStyle} />
  </div>
);
