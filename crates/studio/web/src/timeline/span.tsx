import { useSignal } from "@preact/signals";
import { clamp } from "../geometry/point";
import type { Item } from "../scene/item";
import { timeLabel, withSpan, type Span } from "../scene/time";
import { scene } from "../state/run";
import { select } from "../state/selection";
import { palette } from "../view/palette";
import { follow, length, percent, timeAt } from "./scale";
import { removeWindow, setWindows } from "./windows";

type Grip = "start" | "whole" | "end";

function dragged([from, until]: Span, grip: Grip, pressed: number, time: number): Span {
  if (grip === "start") return [clamp(time, 0, until - 1), until];
  // Dragged to the very end, it lasts for ever.
  if (grip === "end") return [from, time >= length.value ? Infinity : Math.max(time, from + 1)];
  const by = Math.max(time - pressed, -from);
  return [from + by, until + by];
}

export const spanStyle = (item: Item, [from, until]: Span) => ({
  left: percent(from),
  right: `calc(100% - ${percent(until)})`,
  "--colour": palette.value.kinds[item.kind],
});

export const spanLabel = ([from, until]: Span) =>
  until === Infinity
    ? `from ${timeLabel(scene.value, from)}`
    : `${timeLabel(scene.value, from)} – ${timeLabel(scene.value, until)}`;

export function SpanBar({ item, index, span }: { item: Item; index: number; span: Span }) {
  const trial = useSignal<Span | null>(null);
  const grab = (grip: Grip) => (press: PointerEvent) => {
    const lane = (press.target as Element).closest(".lane");
    if (!lane) return;
    select(item.key);
    const move = (event: PointerEvent) =>
      (trial.value = dragged(span, grip, timeAt(press.clientX, lane), timeAt(event.clientX, lane)));
    follow(press, move, async (release) => {
      const next = trial.value;
      if (release && next?.some((time, end) => time !== span[end]))
        await setWindows(item, withSpan(scene.value, item.active ?? [], index, next));
      trial.value = null;
    });
  };
  const shown = trial.value ?? span;
  return (
    <div
      class="span"
      data-testid="span"
      style={spanStyle(item, shown)}
      title={`${spanLabel(shown)}. Double-click to remove.`}
      onPointerDown={grab("whole")}
      onDblClick={() => removeWindow(item, index)}
    >
      <i class="grip" data-testid="span-start" onPointerDown={grab("start")} />
      <span>{spanLabel(shown)}</span>
      <i class="grip" data-testid="span-end" onPointerDown={grab("end")} />
    </div>
  );
}
