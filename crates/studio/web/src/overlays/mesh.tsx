import { LineKey } from "../ui/legend-keys";
import { hairlines } from "../view/gl/shapes";
import { layer, ORDER } from "../view/gl/space";
import { palette } from "../view/palette";
import { segmentsFrom, type Overlay } from "./overlay";

const segments = segmentsFrom("mesh");

export const mesh: Overlay = {
  id: "mesh",
  label: "Mesh",
  shortcut: "Shift+M",
  request: "mesh",
  create: () => ({
    object: layer(() => [hairlines([{ segments: segments.value }], palette.value.wall, ORDER.lines, 0.5)]),
  }),
  Legend: () => <LineKey colour={palette.value.wall} text="Triangles that routes are found on" />,
};
