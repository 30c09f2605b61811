import { computed } from "@preact/signals";
import { centreOf, extentOf } from "../geometry/bounds";
import type { Pixel, Point } from "../geometry/point";
import { anchorOf, type Item } from "../scene/item";
import { KINDS } from "../scene/kinds";
import { allItems, groundBounds, isDormant } from "../state/items";
import { metresPerPixel, toPixel } from "../view/camera";
import { palette } from "../view/palette";
import type { Overlay } from "./overlay";

/** Anything that is smaller on the page, in pixels, goes without its name. */
const SMALLEST = 14;

const named = computed(() =>
  allItems.value.filter((item) => KINDS[item.kind].named).map((item) => ({ item, anchor: anchorOf(item) })),
);

/** Above and below the thing, where a name hides nobody in it. An exit's lies away from the middle, if it can. */
function places({ polygons, line, kind }: Item, anchor: Point): Pixel[] {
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
    for (const { item, anchor } of named.value) {
      if (!anchor || (item.kind !== "measure" && extentOf(item.bounds) < SMALLEST * metresPerPixel.value))
        continue;
      const text = isDormant(item) ? `${item.id} (closed)` : item.id;
      places(item, anchor).some((place) => pen.label(text, place, palette.value.kinds[item.kind]));
    }
  },
};
