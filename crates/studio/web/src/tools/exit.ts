import { DoorOpen } from "lucide-preact";
import { addElement } from "../link/edits";
import { drawingTool } from "./drawing";

export const exit = drawingTool({
  id: "exit",
  label: "Exit",
  icon: DoorOpen,
  shortcut: "X",
  kind: "exit",
  hint: "Drag over where people leave, or click its corners.",
  closed: true,
  make: (shape) => addElement("exit", { shape }),
});
