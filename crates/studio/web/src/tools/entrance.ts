import { LogIn } from "lucide-preact";
import { addElement } from "../link/edits";
import { drawingTool } from "./drawing";

export const entrance = drawingTool({
  id: "entrance",
  label: "Entrance",
  icon: LogIn,
  shortcut: "N",
  kind: "entrance",
  hint: "Drag over where people come in, or click its corners.",
  closed: true,
  make: (shape) => addElement("entrance", { shape, rate: 1 }),
});
