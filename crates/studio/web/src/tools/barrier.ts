import { Fence } from "lucide-preact";
import { addElement } from "../link/edits";
import { DEFAULT_WIDTHS } from "../scene/item";
import { drawingTool } from "./drawing";

export const barrier = drawingTool({
  id: "barrier",
  label: "Barrier",
  icon: Fence,
  shortcut: "B",
  kind: "barrier",
  hint: "Drag across people’s way, or click point by point.",
  width: DEFAULT_WIDTHS.barrier,
  make: (line) => addElement("barrier", { line }),
});
