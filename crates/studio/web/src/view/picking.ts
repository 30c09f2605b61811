import { extentOf } from "../geometry/bounds";
import { BARRIER_HEIGHT, heightOf } from "../scene/heights";
import type { Item } from "../scene/item";
import type { Kind } from "../scene/kinds";
import { groundBounds, itemAt } from "../state/items";
import type { Pointer } from "../tools/tool";
import { isRaised, toPlan } from "./camera";

/** In metres, from the top down, as the eye's ray falls. */
const LEVELS = [16, 13, 11, 8, 5, 2.6, 1.9, 1.3, BARRIER_HEIGHT, 0.7, 0.35];

function isAsTall({ kind, polygons }: Item, level: number): boolean {
  return (
    kind === "barrier" || polygons.some((polygon) => heightOf(polygon, extentOf(groundBounds.value)) >= level)
  );
}

/** What the pointer is on. In 3D that may be the side or the top of something, rather than its foot. */
export function itemUnder({ at, pixel, reach }: Pointer, kinds?: Kind[]): Item | undefined {
  for (const level of isRaised.value ? LEVELS : []) {
    const item = itemAt(
      toPlan(pixel, level),
      reach / 2,
      level <= BARRIER_HEIGHT ? ["barrier", "obstacle"] : ["obstacle"],
    );
    if (item && isAsTall(item, level)) return item;
  }
  return itemAt(at, reach, kinds);
}
