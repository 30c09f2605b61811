import { Gauge, Tally5 } from "lucide-preact";
import type { GaugeKind } from "../generated/protocol";
import type { Point } from "../geometry/point";
import { freshId, setGauges } from "../link/edits";
import { figureItem } from "../scene/item";
import { gauges } from "../state/run";
import { floorIndex } from "../state/view";
import { drawingTool } from "./drawing";

const adding = (kind: GaugeKind) => (points: Point[]) => {
  const id = freshId(kind === "flow" ? "count" : "density");
  const figure = kind === "flow" ? { polygons: [], line: points } : { polygons: [[points]], line: [] };
  return setGauges(
    [...gauges.value, { id, kind, floor: floorIndex.value, points }],
    [figureItem("measure", id, figure)],
  );
};

export const countLine = drawingTool({
  id: "count-line",
  label: "Count line",
  icon: Tally5,
  shortcut: "M",
  kind: "measure",
  hint: "Draw a line to chart how many people cross it.",
  make: adding("flow"),
});

export const densityArea = drawingTool({
  id: "density-area",
  label: "Density area",
  icon: Gauge,
  shortcut: "D",
  kind: "measure",
  hint: "Drag over an area to chart how crowded it is.",
  closed: true,
  make: adding("density"),
});
