import { Waypoints } from "lucide-preact";
import type { Place } from "../generated/protocol";
import { pixelsApart, tidy } from "../geometry/point";
import { drawnHeight, levels } from "../state/floors";
import { isProbeBehind, probeAnswer, probeEnds } from "../state/probe";
import { floorIndex } from "../state/view";
import { metres } from "../ui/format";
import { toPixel } from "../view/camera";
import { isStacked } from "../view/floors";
import { palette } from "../view/palette";
import type { Pen } from "../view/pen";
import { pointer } from "./current";
import type { Pointer, Tool } from "./tool";

const ENDS = ["from", "to"] as const;
type End = (typeof ENDS)[number];

const GRIP_PIXELS = 16;

const levelAt = ({ floor }: Place) => levels.value.find(({ index }) => index === floor);
const pixelOf = (place: Place) => toPixel(place.at, drawnHeight(levelAt(place)?.height ?? 0));

const endUnder = ({ pixel }: Pointer) =>
  ENDS.findLast((end) => {
    const place = probeEnds.value[end];
    return place?.floor === floorIndex.value && pixelsApart(pixelOf(place), pixel) < GRIP_PIXELS;
  });

const put = (end: End, { at }: Pointer) =>
  void (probeEnds.value = { ...probeEnds.value, [end]: { floor: floorIndex.value, at: tidy(at) } });

export const probe: Tool = {
  id: "probe",
  label: "Path probe",
  icon: Waypoints,
  shortcut: "H",
  hint() {
    const { from, to } = probeEnds.value;
    if (!from) return "Drag from one point to another, or click each.";
    return to
      ? "Drag either end. A click moves B, also to another floor."
      : "Click where the path ends, on any floor.";
  },
  cursor: () => (pointer.value && endUnder(pointer.value) ? "move" : "crosshair"),
  click: (now) => endUnder(now) ?? put(probeEnds.value.from ? "to" : "from", now),
  drag(start) {
    const held = endUnder(start);
    if (!held) put("from", start);
    const move = (now: Pointer) => put(held ?? "to", now);
    return { move, end: move };
  },
};

/** It stays on show with any tool, so that one can watch it change while drawing. */
export function paintProbe(pen: Pen) {
  const [{ ink: colour, paper }, { from, to }] = [palette.value, probeEnds.value];
  const path = from && to ? probeAnswer.value?.path : null;
  for (const { floors, points } of path?.legs ?? []) {
    const pixels = points.map(([x, y, height]) => toPixel([x, y], drawnHeight(height)));
    const isInView = isStacked.value || floors.includes(floorIndex.value);
    if (isInView) pen.pixels(pixels, { colour: paper, width: 6, opacity: 0.8 });
    pen.pixels(
      pixels,
      isInView ? { colour, width: 2.5 } : { colour, width: 1.5, opacity: 0.45, dashed: true },
    );
  }
  for (const [letter, place] of [
    ["A", from],
    ["B", to],
  ] as const) {
    if (!place) continue;
    const isHere = place.floor === floorIndex.value;
    pen.label(isHere ? letter : `${letter} on ${levelAt(place)?.id}`, pixelOf(place), colour, isHere);
  }
  if (!to || !probeAnswer.value) return;
  const { x, y } = pixelOf(to);
  const text = path ? metres(path.length) : isProbeBehind.value ? "…" : "no way";
  pen.label(text, { x, y: y - 24 }, path ? colour : palette.value.danger);
}
