import { computed } from "@preact/signals";
import { centreOf, cornersOf, extentOf } from "../geometry/bounds";
import { footprint } from "../geometry/flight";
import type { Pixel, Point } from "../geometry/point";
import { anchorOf, type Item } from "../scene/item";
import { KINDS } from "../scene/kinds";
import { buildingBounds, drawnHeight, level, levels } from "../state/floors";
import { allItems, groundBounds, isDormant } from "../state/items";
import { metresPerPixel, toPixel } from "../view/camera";
import { isStacked } from "../view/floors";
import { captionOf } from "../view/layers/connections";
import { palette } from "../view/palette";
import type { Overlay } from "./overlay";

/** Anything that is smaller on the page, in pixels, goes without its name. */
const SMALLEST = 14;

const named = computed(() =>
  allItems.value
    .filter((item) => KINDS[item.kind].named)
    .map((item) => ({ item, anchor: item.kind === "connection" ? centreOf(item.bounds) : anchorOf(item) })),
);

/** Above and below the thing, where a name hides nobody in it. An exit's lies away from the middle, if it can. */
function places(item: Item, anchor: Point): Pixel[] {
  const { line, kind } = item;
  const polygons = kind === "connection" ? [[footprint(line, item.width)]] : item.polygons;
  const pixels = (polygons[0]?.[0] ?? line).map((point) => toPixel(point)).sort((a, b) => a.y - b.y);
  const middle = toPixel(anchor);
  const beside = ({ x, y } = middle, by: number) => ({ x: polygons.length > 0 ? middle.x : x, y: y + by });
  const both = [beside(pixels[0], -14), beside(pixels.at(-1), 14)];
  const isLow = middle.y > toPixel(centreOf(groundBounds.value)).y;
  return isLow === (kind === "exit") && kind !== "area" ? both.reverse() : both;
}

export const names: Overlay = {
  id: "names",
  label: "Names",
  shortcut: "Shift+N",
  paint(pen) {
    for (const { id, height } of isStacked.value ? levels.value : []) {
      const corners = cornersOf(buildingBounds.value).map((corner) => toPixel(corner, drawnHeight(height)));
      const { x, y } = corners.reduce((left, corner) => (corner.x < left.x ? corner : left));
      const isInView = id === level.value?.id;
      pen.label(
        id,
        { x: x - 14 - 3.2 * Math.min(id.length, 40), y },
        isInView ? palette.value.accent : palette.value.ink,
        isInView,
      );
    }
    for (const { item, anchor } of named.value) {
      if (!anchor || (item.kind !== "measure" && extentOf(item.bounds) < SMALLEST * metresPerPixel.value))
        continue;
      // A flight is then drawn off the floor, and shows by itself where it leads.
      if (item.kind === "connection" && isStacked.value) continue;
      const name = [item.id, captionOf(item)].filter(Boolean).join(", ");
      const text = isDormant(item) ? `${name} (closed)` : name;
      places(item, anchor).some((place) => pen.label(text, place, palette.value.kinds[item.kind]));
    }
  },
};
