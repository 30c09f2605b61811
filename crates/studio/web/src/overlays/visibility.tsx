import { areaOf } from "../geometry/polygon";
import { pointer } from "../tools/current";
import { rounded } from "../ui/format";
import { LineKey } from "../ui/legend-keys";
import { palette } from "../view/palette";
import { drawingOf, type Overlay } from "./overlay";

const drawing = drawingOf("visibility");
const seen = () => (pointer.value && drawing.value?.kind === "polygons" ? drawing.value.polygons : []);
const colour = () => palette.value.kinds.moving_obstacle;

export const visibility: Overlay = {
  id: "visibility",
  label: "Visibility",
  shortcut: "Shift+V",
  request: "visibility",
  paint: (pen) => pen.figure({ polygons: seen(), line: [] }, { colour: colour(), width: 1.25 }, 0.2),
  Legend: () => (
    <LineKey
      colour={colour()}
      text={
        seen().length > 0
          ? `${rounded(areaOf(seen()))} m² seen from the pointer`
          : "Point at the ground to see from it"
      }
    />
  ),
};
