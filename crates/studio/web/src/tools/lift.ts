import { ArrowUpDown } from "lucide-preact";
import type { Lift, Point } from "../generated/scene";
import { contains, insidePoint } from "../geometry/polygon";
import { polygonsOf } from "../geometry/shape";
import { addElement } from "../link/edits";
import { freshFloor } from "../link/floors";
import { hasFloors, levels } from "../state/floors";
import { floors } from "../state/items";
import { notify } from "../state/notices";
import { drawingTool } from "./drawing";

/** It serves every floor that has ground there. */
function make(shape: Point[]) {
  const middle = insidePoint([shape]);
  const floor = hasFloors.value ? undefined : freshFloor();
  const served = [
    ...levels.value.flatMap(({ index }) => floors.value?.[index] ?? []),
    ...(floor ? [floor] : []),
  ]
    .filter(({ walkable }) => walkable.flatMap(polygonsOf).some((polygon) => contains(polygon, middle)))
    .map(({ id }) => id);
  if (served.length < 2) return notify("info", "A lift needs ground on two floors, one above the other.");
  return addElement("lift", { shape, floors: served as Lift["floors"] }, floor ? [{ add: { floor } }] : []);
}

export const lift = drawingTool({
  id: "lift",
  label: "Lift",
  icon: ArrowUpDown,
  shortcut: "I",
  kind: "lift",
  hint: "Drag over where its car stands.",
  closed: true,
  make,
});
