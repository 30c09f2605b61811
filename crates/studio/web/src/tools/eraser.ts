import { signal } from "@preact/signals";
import { Eraser } from "lucide-preact";
import { between, distance } from "../geometry/point";
import { erase } from "../link/edits";
import type { Item } from "../scene/item";
import { KINDS, type Kind } from "../scene/kinds";
import { toPixel } from "../view/camera";
import { palette } from "../view/palette";
import { itemUnder } from "../view/picking";
import { gesture, pointer } from "./current";
import type { Pointer, Tool } from "./tool";

const doomed = signal<Item[]>([]);

/** The ground lies under every stroke, so it is only removed by selecting it. */
const ERASABLE = (Object.keys(KINDS) as Kind[]).filter((kind) => kind !== "walkable");
const target = (now: Pointer) => itemUnder(now, ERASABLE);

/** A sweep that touches a drawn thing spares the buildings, crowds and regions that lie under it. */
function victims(): Item[] {
  const drawn = doomed.value.filter((item) => !KINDS[item.kind].backdrop);
  return drawn.length > 0 ? drawn : doomed.value;
}

export const eraser: Tool = {
  id: "erase",
  label: "Erase",
  icon: Eraser,
  shortcut: "E",
  hint: () => "Click something, or sweep across several things.",
  click(now) {
    const item = target(now);
    if (item) erase([item]);
  },
  drag(start) {
    let last = start.at;
    return {
      move(now) {
        const steps = Math.ceil(distance(last, now.at) / now.reach) || 1;
        const places = Array.from({ length: steps + 1 }, (_, step) => between(last, now.at, step / steps));
        const swept = places.map((at) => target({ ...now, at, pixel: toPixel(at) }) ?? []);
        doomed.value = [
          ...new Map([...doomed.value, ...swept.flat()].map((item) => [item.key, item])).values(),
        ];
        last = now.at;
      },
      end() {
        erase(victims());
        doomed.value = [];
      },
    };
  },
  cancel: () => (doomed.value = []),
  paint(pen) {
    const hovered = pointer.value && !gesture.value ? target(pointer.value) : undefined;
    for (const item of hovered ? [hovered] : victims()) {
      pen.figure(item, { colour: palette.value.paper, width: 5, opacity: 0.75 }, 0.6);
      pen.figure({ ...item, width: 0 }, { colour: palette.value.danger, dashed: true }, 0);
    }
  },
};
