// Every change to the scene leaves the page through here, as one undo step.
import { signal } from "@preact/signals";
import type { Gauge, ClientMessage } from "../generated/protocol";
import type { Edit } from "../generated/scene";
import { tidy, add, type Point } from "../geometry/point";
import { elementItem, keyOf, mapFigure, reshaped, type Figure, type Item } from "../scene/item";
import { ELEMENT_KINDS, KINDS, listOf, type ElementKind, type Elements, type Kind } from "../scene/kinds";
import { removal } from "../scene/removal";
import { floor } from "../state/items";
import { gauges, marks, scene } from "../state/run";
import { select } from "../state/selection";
import { floorIndex } from "../state/view";
import { reported } from "./receive";
import { request } from "./socket";

/** What has been drawn, and stays on the sketch until the server has answered. */
export const unconfirmed = signal<Item[]>([]);

export async function submit(asked: ClientMessage, shown: Item[] = []): Promise<boolean> {
  unconfirmed.value = [...unconfirmed.value, ...shown];
  const refused = await request(asked);
  unconfirmed.value = unconfirmed.value.filter((item) => !shown.includes(item));
  return reported(refused);
}

interface Options {
  shown?: Item[];
  /** As if the scene had always been so. */
  fromStart?: boolean;
  /** Edits in a row with the same gesture are one undo step. */
  gesture?: string;
}

export function edit(label: string, edits: Edit[], { shown, fromStart, gesture }: Options = {}) {
  const whole = edits.length === 1 && edits[0] ? edits[0] : { batch: edits };
  return submit({ type: "edit", edit: whole, label, from_start: fromStart, gesture }, shown);
}

export const nounOf = (kind: Kind) => KINDS[kind].label.toLowerCase();
const nounFor = (items: Item[]) =>
  items.length === 1 && items[0] ? nounOf(items[0].kind) : `${items.length} things`;

/** A name like "barrier 2" that nothing has, or will have later in the run. */
export function freshId(noun: string, alsoTaken: string[] = []): string {
  const elements = ELEMENT_KINDS.flatMap((kind) => listOf(scene.value, kind) ?? []);
  const others = [...elements, ...gauges.value, ...unconfirmed.value, ...marks.value].map(({ id }) => id);
  const taken = new Set([...others, ...alsoTaken]);
  let number = 1;
  while (taken.has(`${noun} ${number}`)) number++;
  return `${noun} ${number}`;
}

export const onThisFloor = () => (floorIndex.value > 0 ? { floor: floor.value?.id } : {});

/** Adds an element to the floor in view, and selects it. */
export async function addElement<K extends ElementKind>(
  kind: K,
  values: Omit<Elements[K], "id"> & { id?: string },
  along: Edit[] = [],
  fromStart?: boolean,
) {
  const place = ["storyboard", "signal", "connection", "lift"].includes(kind) ? {} : onThisFloor();
  const element = { id: freshId(nounOf(kind)), ...place, ...values } as Elements[K];
  const shown = [elementItem(kind, element)];
  if (await edit(`Draw ${nounOf(kind)}`, [{ add: { [kind]: element } }, ...along], { shown, fromStart })) {
    select(keyOf(kind, element.id));
  }
}

export const setGauges = (next: Gauge[], shown?: Item[]) =>
  submit({ type: "set_gauges", gauges: next }, shown);

/** Gauges are no part of the scene, so they change by a request of their own. */
async function changeGauges(items: Item[], change: (gauge: Gauge, item: Item) => Gauge[]) {
  const measures = new Map(items.filter((item) => item.kind === "measure").map((item) => [item.id, item]));
  if (measures.size === 0) return;
  const next = gauges.value.flatMap((gauge) => {
    const item = measures.get(gauge.id);
    return item ? change(gauge, item) : [gauge];
  });
  await setGauges(next);
}

const redrawn = (gauge: Gauge, { polygons, line }: Figure) => [
  { ...gauge, points: polygons[0]?.[0] ?? line },
];

export function reshape(item: Item, figure: Figure) {
  if (item.kind === "measure") return changeGauges([item], (gauge) => redrawn(gauge, figure));
  return edit(`Reshape ${nounOf(item.kind)}`, [reshaped(item, figure)], { shown: [{ ...item, ...figure }] });
}

export const shifted = (item: Item, by: Point): Item => ({
  ...item,
  ...mapFigure(item, (at) => tidy(add(at, by))),
});

export function move(items: Item[], by: Point) {
  const shown = items
    .filter((item) => item.polygons.length + item.line.length > 0)
    .map((item) => shifted(item, by));
  const edits = shown.flatMap((item): Edit[] => {
    if (item.slot) return [reshaped(item, item)];
    return item.element ? [{ move: { kind: item.kind as ElementKind, id: item.id, by: tidy(by) } }] : [];
  });
  if (edits.length > 0) void edit(`Move ${nounFor(items)}`, edits, { shown });
  void changeGauges(shown, redrawn);
}

export function erase(items: Item[]) {
  const edits = scene.value ? removal(scene.value, items) : [];
  // A floor's shapes are known by their places, which now shift.
  select();
  if (edits.length > 0) void edit(`Erase ${nounFor(items)}`, edits);
  void changeGauges(items, () => []);
}

export async function rename(item: Item, to: string) {
  const isDone = await (item.kind === "measure"
    ? setGauges(gauges.value.map((gauge) => (gauge.id === item.id ? { ...gauge, id: to } : gauge)))
    : edit(`Rename ${nounOf(item.kind)}`, [{ rename: { kind: item.kind as ElementKind, id: item.id, to } }]));
  if (isDone) select(keyOf(item.kind, to));
}
