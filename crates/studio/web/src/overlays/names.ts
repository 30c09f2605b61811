import { computed } from "@preact/signals";
import { extentOf } from "../geometry/bounds";
import { anchorOf } from "../scene/item";
import { KINDS } from "../scene/kinds";
import { allItems, isDormant } from "../state/items";
import { metresPerPixel, toPixel } from "../view/camera";
import { palette } from "../view/palette";
import type { Overlay } from "./overlay";

/** Anything that is smaller on the page, in pixels, goes without its name. */
const SMALLEST = 14;

const named = computed(() =>
  allItems.value.filter((item) => KINDS[item.kind].named).map((item) => ({ item, anchor: anchorOf(item) })),
);

export const names: Overlay = {
  id: "names",
  label: "Names",
  shortcut: "Shift+N",
  paint(pen) {
    for (const { item, anchor } of named.value) {
      if (!anchor || (item.kind !== "measure" && extentOf(item.bounds) < SMALLEST * metresPerPixel.value))
        continue;
      // Above the shape, where it hides nobody in it.
      const top = (item.polygons[0]?.[0] ?? item.line)
        .map((point) => toPixel(point))
        .reduce((a, b) => (b.y < a.y ? b : a), toPixel(anchor));
      const x = item.polygons.length > 0 ? toPixel(anchor).x : top.x;
      pen.label(
        isDormant(item) ? `${item.id} (closed)` : item.id,
        { x, y: top.y - 14 },
        palette.value.kinds[item.kind],
      );
    }
  },
};
