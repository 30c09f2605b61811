import { Trees } from "lucide-preact";
import { addElement } from "../link/edits";
import { weighted, weightOf } from "../scene/weights";
import { scene } from "../state/run";
import { drawingTool } from "./drawing";

const KIND = "lawn";

export const region = drawingTool({
  id: "region",
  label: "Region",
  icon: Trees,
  shortcut: "R",
  kind: "region",
  hint: "Drag over ground that people avoid or prefer, such as a lawn.",
  closed: true,
  make(shape) {
    // A kind without a weight would change nobody's way.
    const weight = weightOf(scene.value, KIND) === undefined ? [weighted(scene.value, KIND, 3)] : [];
    return addElement("region", { shape, kind: KIND }, weight);
  },
});
