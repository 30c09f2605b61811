import { signal } from "@preact/signals";
import { Route } from "lucide-preact";
import type { Edit } from "../generated/scene";
import { circle } from "../geometry/line";
import { tidy } from "../geometry/point";
import { addElement, freshId, onThisFloor } from "../link/edits";
import { anchorOf, changed, elementItem, elementOf, type Item } from "../scene/item";
import { itemAt, itemsByKey, itemsOf } from "../state/items";
import { toPixel } from "../view/camera";
import { palette } from "../view/palette";
import { pointer } from "./current";
import type { Pointer, Tool } from "./tool";

/** The source, and then the areas. Those made by a click on bare ground are not in the scene yet. */
const stops = signal<Item[]>([]);

const wanted = () =>
  stops.value.length === 0 ? (["entrance", "crowd"] as const) : (["exit", "area"] as const);
const target = ({ at, reach }: Pointer) => itemAt(at, reach, [...wanted()]);

/** A new storyboard takes the people that others leave, or else an even share from them. */
function shares(from: string): [number, Edit[]] {
  const others = itemsOf("storyboard").filter((item) => elementOf(item, "storyboard")?.from === from);
  const shareOf = (item: Item) => elementOf(item, "storyboard")?.share ?? 100;
  const left = 100 - others.reduce((sum, item) => sum + shareOf(item), 0);
  if (left >= 5) return [left, []];
  const kept = others.length / (others.length + 1);
  return [
    Math.floor(100 * (1 - kept)),
    others.map((item) => changed(item, { share: Math.floor(shareOf(item) * kept) })),
  ];
}

function finish(exit?: Item) {
  const [source, ...via] = stops.value;
  stops.value = [];
  if (!source || (via.length === 0 && !exit)) return;
  const fresh = [...new Set(via)].filter((item) => !itemsByKey.value.has(item.key));
  const areas = fresh.map((item): Edit => ({ add: { area: elementOf(item, "area") } }));
  const [share, others] = shares(source.id);
  void addElement("storyboard", { from: source.id, via: via.map(({ id }) => id), to: exit?.id, share }, [
    ...areas,
    ...others,
  ]);
}

function click(now: Pointer) {
  const item = target(now);
  if (item?.kind === "exit") return finish(item);
  if (!item && (stops.value.length === 0 || !itemAt(now.at, 0, ["walkable"]))) return;
  const id = freshId(
    "stop",
    stops.value.map((stop) => stop.id),
  );
  const stop =
    item ?? elementItem("area", { id, ...onThisFloor(), shape: circle(now.at, 1.5, 8).map(tidy), dwell: 5 });
  if (stop.key !== stops.value.at(-1)?.key) stops.value = [...stops.value, stop];
}

export const storyboard: Tool = {
  id: "storyboard",
  label: "Storyboard",
  icon: Route,
  shortcut: "S",
  hint() {
    if (stops.value.length > 0) return "Click each stop in turn (an area, or bare ground), then an exit.";
    return itemsOf("entrance", "crowd").length > 0
      ? "Click the entrance or crowd where the journey starts."
      : "Draw an entrance or a crowd first.";
  },
  cursor: () => (pointer.value && target(pointer.value) ? "pointer" : "crosshair"),
  click,
  isUnderWay: () => stops.value.length > 0,
  finish: () => finish(),
  back: () => (stops.value = stops.value.slice(0, -1)),
  cancel: () => (stops.value = []),
  paint(pen) {
    const colour = palette.value.kinds.storyboard;
    const hovered = pointer.value ? target(pointer.value) : undefined;
    for (const item of itemsOf(...wanted()))
      pen.figure(item, { colour, dashed: item !== hovered, width: 1.5 }, item === hovered ? 0.25 : 0.06);
    const ahead = hovered ? anchorOf(hovered) : pointer.value?.at;
    stops.value.forEach((item, index) => {
      const next = stops.value[index + 1];
      const [from, to] = [anchorOf(item), next ? anchorOf(next) : ahead];
      pen.figure(item, { colour });
      if (from && to) pen.arrow(from, to, { colour, width: 2.5 });
      if (from) pen.label(index === 0 ? "start" : String(index), toPixel(from), colour, true);
    });
  },
};
