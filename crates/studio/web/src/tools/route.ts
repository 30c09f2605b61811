import { Spline } from "lucide-preact";
import type { Point } from "../generated/scene";
import { addElement, freshId } from "../link/edits";
import { changed } from "../scene/item";
import { itemAt } from "../state/items";
import { drawingTool } from "./drawing";

/** In metres: how near to an entrance or a crowd a route must start to be theirs. */
const REACH = 1;

function make(line: Point[]) {
  const id = freshId("route");
  const source = line[0] && itemAt(line[0], REACH, ["entrance", "crowd"]);
  // Those who are already walking would keep their way, so the run is made again with it.
  return addElement(
    "route",
    { id, line },
    source ? [changed(source, { route: id })] : [],
    source?.kind === "crowd",
  );
}

export const route = drawingTool({
  id: "route",
  label: "Route",
  icon: Spline,
  shortcut: "W",
  kind: "route",
  hint: "Start on an entrance or a crowd, and draw the way that its people are to take.",
  make,
});
