import { boundsOf, extentOf, grown, meet } from "../geometry/bounds";
import { BARRIER_HEIGHT, heightOf } from "../scene/heights";
import type { Item } from "../scene/item";
import type { Kind } from "../scene/kinds";
import { groundBounds, itemAt, itemsOf, touches } from "../state/items";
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
  if (!isRaised.value) return itemAt(at, reach, kinds);
  const ray = grown(boundsOf([at, toPlan(pixel, LEVELS[0])]), reach);
  const near = itemsOf("barrier", "obstacle").filter((item) => meet(grown(ray, item.width), item.bounds));
  for (const level of LEVELS) {
    const item = near.find((each) => isAsTall(each, level) && touches(each, toPlan(pixel, level), reach / 2));
    if (item) return item;
  }
  return itemAt(at, reach, kinds);
}
