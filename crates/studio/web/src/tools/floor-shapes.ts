import { Box, LandPlot } from "lucide-preact";
import type { Part, Point } from "../generated/scene";
import { edit, nounOf, onThisFloor } from "../link/edits";
import { figureItem } from "../scene/item";
import { drawingTool } from "./drawing";

const adding = (part: Part) => (shape: Point[]) =>
  edit(`Draw ${nounOf(part)}`, [{ add_shape: { ...onThisFloor(), part, shape } }], {
    shown: [figureItem(part, "", { polygons: [[shape]], line: [] })],
  });

export const ground = drawingTool({
  id: "ground",
  label: "Ground",
  icon: LandPlot,
  shortcut: "G",
  kind: "walkable",
  hint: "Drag to add ground that people can walk on, or click its corners.",
  closed: true,
  make: adding("walkable"),
});

export const obstacle = drawingTool({
  id: "obstacle",
  label: "Obstacle",
  icon: Box,
  shortcut: "O",
  kind: "obstacle",
  hint: "Drag to add a wall or a building, or click its corners.",
  closed: true,
  make: adding("obstacle"),
});
