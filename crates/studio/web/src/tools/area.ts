import { MapPin } from "lucide-preact";
import { addElement } from "../link/edits";
import { drawingTool } from "./drawing";

export const area = drawingTool({
  id: "area",
  label: "Area",
  icon: MapPin,
  shortcut: "A",
  kind: "area",
  hint: "Drag over a place where people stop for a while.",
  closed: true,
  // With a share of visitors from the start, there is something to see at once.
  make: (shape) => addElement("area", { shape, dwell: 10, share: 20 }),
});
