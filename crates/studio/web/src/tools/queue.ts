import { ListEnd } from "lucide-preact";
import { plank } from "../geometry/line";
import { add, direction, scale, tidy, type Point } from "../geometry/point";
import { addElement, edit, freshId } from "../link/edits";
import { changed } from "../scene/item";
import { itemAt } from "../state/items";
import { select } from "../state/selection";
import { drawingTool } from "./drawing";

/** The side of the counter that is made for a queue that leads to no area, in metres. */
const COUNTER = 1.2;

async function make(line: Point[]) {
  const [before, head] = line.slice(-2) as [Point, Point];
  const queue = { line, service: 5 };
  const area = itemAt(head, 0.6, ["area"]);
  if (area) {
    const served = changed(area, { queue, dwell: undefined, until: undefined, signal: undefined });
    if (await edit("Draw queue", [served], { shown: [{ ...area, line }] })) select(area.key);
    return;
  }
  const ahead = (metres: number) => add(head, scale(direction(before, head), metres));
  const shape = plank([ahead(0.3), ahead(0.3 + COUNTER)], COUNTER).map(tidy);
  await addElement("area", { id: freshId("counter"), shape, queue, share: 10 });
}

export const queue = drawingTool({
  id: "queue",
  label: "Queue",
  icon: ListEnd,
  shortcut: "Q",
  kind: "area",
  hint: "Draw from the back of the queue to where people are served.",
  make,
});
