import { LineKey } from "../ui/legend-keys";
import { strokes } from "../view/gl/shapes";
import { layer, ORDER } from "../view/gl/space";
import { palette } from "../view/palette";
import { segmentsFrom, type Overlay } from "./overlay";

const segments = segmentsFrom("routes");

export const routes: Overlay = {
  id: "routes",
  label: "Routes",
  shortcut: "Shift+R",
  request: "routes",
  create: () => ({
    object: layer(() => [strokes(segments.value, palette.value.accent, 1.25, ORDER.lines, 0.25)]),
  }),
  Legend: () => <LineKey colour={palette.value.accent} text="Ways ahead of up to 200 people" />,
};
