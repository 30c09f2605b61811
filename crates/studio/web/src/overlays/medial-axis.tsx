import { segmentsOf } from "../geometry/line";
import { LineKey } from "../ui/legend-keys";
import { hairlines, strokes } from "../view/gl/shapes";
import { layer, ORDER } from "../view/gl/space";
import { palette } from "../view/palette";
import { drawingOf, type Overlay } from "./overlay";

const drawing = drawingOf("medial_axis");

function build() {
  if (drawing.value?.kind !== "axis") return [];
  const [{ lines, spokes }, { accent, kinds }] = [drawing.value, palette.value];
  return [
    hairlines([{ segments: spokes }], kinds.flow_line, ORDER.lines, 0.55),
    strokes(
      lines.flatMap((line) => segmentsOf(line)),
      accent,
      1.75,
      ORDER.lines + 0.1,
    ),
  ];
}

export const medialAxis: Overlay = {
  id: "medial-axis",
  label: "Medial axis",
  shortcut: "Shift+A",
  request: "medial_axis",
  create: () => ({ object: layer(build) }),
  Legend: () => (
    <div>
      <LineKey colour={palette.value.accent} text="Medial axis" />
      <LineKey colour={palette.value.kinds.flow_line} text="To the nearest obstacles" />
    </div>
  ),
};
