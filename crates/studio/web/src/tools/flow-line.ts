import { ChevronsRight } from "lucide-preact";
import { addElement } from "../link/edits";
import { DEFAULT_WIDTHS } from "../scene/item";
import { drawingTool } from "./drawing";

export const flowLine = drawingTool({
  id: "flow-line",
  label: "Flow line",
  icon: ChevronsRight,
  shortcut: "L",
  kind: "flow_line",
  hint: "Draw a lane in the direction that people should take it.",
  width: DEFAULT_WIDTHS.flow_line,
  make: (line) => addElement("flow_line", { line }),
});
