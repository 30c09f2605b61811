import { computed } from "@preact/signals";
import { Pause, Play } from "lucide-preact";
import { SPEEDS, time } from "../commands/time";
import type { Ended } from "../generated/protocol";
import { send } from "../link/socket";
import { timeLabel } from "../scene/time";
import { clock, isPlaying, start } from "../state/run";
import { isTimelineOpen } from "../state/view";
import { CommandButton } from "../ui/controls";
import { headTime, Scrubber } from "./scrubber";
import { Tracks } from "./tracks";

const ENDINGS: Record<Ended, string> = {
  everyone_left: "Everyone has left",
  nobody_can_leave: "Nobody can leave",
  time_limit: "Time is up",
};

const speed = computed(() => clock.value?.speed);
const reading = computed(() => timeLabel({ start: start.value }, headTime.value));

const status = computed(() => {
  if (!clock.value) return "";
  const { seeking, ended, playing, speed_reached: reached } = clock.value;
  if (seeking !== null) return "Catching up…";
  if (ended) return ENDINGS[ended];
  return playing ? `running at ${reached.toFixed(reached < 0.95 ? 2 : reached < 10 ? 1 : 0)}×` : "Paused";
});

function SpeedChoice() {
  const speeds = speed.value && !SPEEDS.includes(speed.value) ? [speed.value, ...SPEEDS] : SPEEDS;
  return (
    <select
      aria-label="Speed"
      value={String(speed.value)}
      onChange={({ currentTarget }) => {
        send({ type: "set_speed", speed: speeds[currentTarget.selectedIndex] ?? null });
        currentTarget.blur();
      }}
    >
      {speeds.map((each) => (
        <option key={each} value={String(each)}>
          {each === null ? "Max" : `${each}×`}
        </option>
      ))}
    </select>
  );
}

export const Dock = () => (
  <div class="island dock">
    <div class="track transport">
      <div class="bar">
        <CommandButton command={time.restart} />
        <CommandButton command={time.play} icon={isPlaying.value ? Pause : Play} class="primary round" />
        <CommandButton command={time.step} />
        <div class="reading">
          <b data-testid="time">{reading}</b>
          <small data-testid="speed-reached">{status}</small>
        </div>
      </div>
      <Scrubber />
      <div class="bar">
        <SpeedChoice />
        <CommandButton command={time.timeline} look="text" />
      </div>
    </div>
    {isTimelineOpen.value && <Tracks />}
  </div>
);
