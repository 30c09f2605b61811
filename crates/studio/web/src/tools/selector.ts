import { computed, signal } from "@preact/signals";
import { MousePointer2 } from "lucide-preact";
import { boundsOf, cornersOf, encloses, isEmpty } from "../geometry/bounds";
import { distance, pixelsApart, subtract, type Point } from "../geometry/point";
import { move, reshape, shifted } from "../link/edits";
import { positionsOf } from "../link/frame";
import { latestFrame, send } from "../link/socket";
import type { Item } from "../scene/item";
import { KINDS } from "../scene/kinds";
import { trial } from "../state/flow";
import { allItems, touches } from "../state/items";
import { person } from "../state/run";
import { select, selectedKeys, selection, soleSelected } from "../state/selection";
import { metresPerPixel, toPixel } from "../view/camera";
import { isStacked } from "../view/floors";
import { palette } from "../view/palette";
import { itemUnder } from "../view/picking";
import { gesture, pointer } from "./current";
import { handlesOf, type Handle } from "./handles";
import { onGrid, snapped } from "./snap";
import type { Drag, Pointer, Tool } from "./tool";

/** More handles than this would bury the shape. */
const MOST_HANDLES = 600;

const marquee = signal<Point[]>([]);

const handles = computed(() => {
  const all = soleSelected.value ? handlesOf(soleSelected.value, 56 * metresPerPixel.value) : [];
  return all.length <= MOST_HANDLES ? all : [];
});

const handleAt = ({ at, reach }: Pointer) =>
  handles.value
    .filter((handle) => distance(handle.at, at) <= 1.2 * reach)
    .sort((a, b) => distance(a.at, at) - distance(b.at, at))[0];

/** What a drag from here would move. */
function grabbed(now: Pointer): Item | undefined {
  const [{ at, reach }, top] = [now, itemUnder(now)];
  if (top && !KINDS[top.kind].backdrop) return top;
  return selection.value.find((item) =>
    item.kind === "walkable" ? isOnEdge(item, at, reach) : item === top || touches(item, at, reach),
  );
}

/** The ground is moved by its edge, since a drag on it is how the view is panned. */
const isOnEdge = (item: Item, at: Point, reach: number) =>
  item.polygons
    .flat()
    .some((ring) => touches({ ...item, polygons: [], line: [...ring, ...ring.slice(0, 1)] }, at, reach));

/** In 3D people are clicked on the body rather than at the feet. */
function personAt({ at, pixel, reach }: Pointer): Point | undefined {
  const near = latestFrame.value
    ? positionsOf(latestFrame.value, isStacked.value ? 0.5 : Infinity).filter(
        (place) => distance(place, at) < 5 + 2 * reach,
      )
    : [];
  const away = (place: Point) =>
    Math.min(...[0.2, 0.8, 1.4].map((height) => pixelsApart(toPixel(place, height), pixel)));
  const nearest = near.sort((a, b) => away(a) - away(b))[0];
  return nearest && away(nearest) * metresPerPixel.value <= 0.2 + reach ? nearest : undefined;
}

function click(now: Pointer) {
  if (handleAt(now)) return;
  const top = itemUnder(now);
  // Stairs and lifts are often too full to be clicked between people, so clicks on them take turns.
  const isTheirTurn = (top?.kind === "connection" || top?.kind === "lift") && !selection.value.includes(top);
  const place = now.shift || top?.kind === "barrier" || isTheirTurn ? undefined : personAt(now);
  if (place || person.value) send(place ? { type: "pick", at: place, reach: 1 } : { type: "pick" });
  const item = top?.kind === "walkable" && !isOnEdge(top, now.at, now.reach) ? undefined : top;
  if (place || !item) return now.shift ? undefined : select();
  if (!now.shift) return select(item.key);
  const others = selectedKeys.value.filter((key) => key !== item.key);
  select(...others, ...(selectedKeys.value.includes(item.key) ? [] : [item.key]));
}

function reshaping(item: Item, handle: Handle): Drag {
  const others = allItems.value.filter((other) => other !== item);
  return {
    move: (now) => (trial.value = [{ ...item, ...handle.moved(snapped(now, others).at) }]),
    end() {
      for (const figure of trial.value) void reshape(item, { polygons: figure.polygons, line: figure.line });
      trial.value = [];
    },
  };
}

function moving(items: Item[], start: Pointer): Drag {
  const offset = (now: Pointer) => onGrid(subtract(now.at, start.at), now);
  return {
    move: (now) => (trial.value = items.map((item) => shifted(item, offset(now)))),
    end(now) {
      if (offset(now).some((metres) => metres !== 0)) move(items, offset(now));
      trial.value = [];
    },
  };
}

const enclosing = (start: Pointer): Drag => ({
  move: (now) => (marquee.value = cornersOf(boundsOf([start.at, now.at]))),
  end() {
    const box = boundsOf(marquee.value);
    selectedKeys.value = allItems.value
      .filter(({ bounds }) => !isEmpty(bounds) && encloses(box, bounds))
      .map(({ key }) => key);
    marquee.value = [];
  },
});

export const selector: Tool = {
  id: "select",
  label: "Select",
  icon: MousePointer2,
  shortcut: "V",
  hint: () => "",
  cursor() {
    if (!pointer.value) return "default";
    return handleAt(pointer.value) ? "pointer" : grabbed(pointer.value) ? "move" : "default";
  },
  click,
  doubleClick(now) {
    const figure = handleAt(now)?.removed?.();
    if (figure && soleSelected.value) void reshape(soleSelected.value, figure);
  },
  drag(start) {
    const [handle, item] = [handleAt(start), grabbed(start)];
    if (handle && soleSelected.value) return reshaping(soleSelected.value, handle);
    if (start.shift) return enclosing(start);
    if (item && !selectedKeys.value.includes(item.key)) select(item.key);
    return item && moving(selection.value, start);
  },
  cancel() {
    trial.value = [];
    marquee.value = [];
  },
  paint(pen) {
    const { accent: colour, paper, kinds } = palette.value;
    for (const item of trial.value) pen.figure(item, { colour: kinds[item.kind] });
    pen.figure({ polygons: [[marquee.value]], line: [] }, { colour, width: 1 }, 0.08);
    if (gesture.value) return;
    for (const { at, isNew } of handles.value)
      pen.dot(
        at,
        isNew ? 2.5 : 4.5,
        { colour, width: 1.5, opacity: isNew ? 0.7 : 1 },
        isNew ? colour : paper,
      );
  },
};
