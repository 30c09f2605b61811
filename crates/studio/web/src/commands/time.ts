import { ChartGantt, RotateCcw, StepForward } from "lucide-preact";
import { send } from "../link/socket";
import { clock, isPlaying, now } from "../state/run";
import { isTimelineOpen } from "../state/view";
import type { Command } from "./command";

/** Null is as fast as the machine goes. */
export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 100, null];

function changeSpeed(steps: number) {
  const speed = clock.value?.speed ?? Infinity;
  const next = SPEEDS[SPEEDS.findIndex((other) => (other ?? Infinity) >= speed) + steps];
  if (next !== undefined) send({ type: "set_speed", speed: next });
}

const skip = (seconds: number) =>
  send({ type: "seek", time: Math.max(0, (clock.value?.seeking ?? now.value) + seconds) });

export const time = {
  play: {
    label: "Play or pause",
    caption: () => (isPlaying.value ? "Pause" : "Play"),
    shortcuts: ["Space"],
    run: () => send({ type: isPlaying.value ? "pause" : "play" }),
  },
  step: { label: "Step", icon: StepForward, shortcuts: ["."], run: () => send({ type: "step" }) },
  restart: {
    label: "Restart",
    icon: RotateCcw,
    shortcuts: ["Home", "0"],
    run: () => send({ type: "restart" }),
  },
  back: { label: "Back 5 s", shortcuts: ["ArrowLeft"], run: () => skip(-5) },
  forward: { label: "Forward 5 s", shortcuts: ["ArrowRight"], run: () => skip(5) },
  slower: { label: "Slower", shortcuts: ["["], run: () => changeSpeed(-1) },
  faster: { label: "Faster", shortcuts: ["]"], run: () => changeSpeed(1) },
  timeline: {
    label: "Timeline",
    icon: ChartGantt,
    shortcuts: ["T"],
    run: () => (isTimelineOpen.value = !isTimelineOpen.value),
    active: () => isTimelineOpen.value,
  },
} satisfies Record<string, Command>;
