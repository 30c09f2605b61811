// The scene as things on the plan. Each list is made again only when its part of the scene changes.
import { computed, type ReadonlySignal } from "@preact/signals";
import { around, isEmpty, reaches, type Bounds } from "../geometry/bounds";
import { distanceTo } from "../geometry/line";
import type { Point } from "../geometry/point";
import { areaOf, contains } from "../geometry/polygon";
import { floorsOf } from "../scene/floors";
import { elementItem, figureItem, shapeItems, type Item } from "../scene/item";
import { KINDS, listOf, type Kind } from "../scene/kinds";
import { isActive } from "../scene/time";
import { gauges, now, scene, start } from "./run";
import { floorIndex } from "./view";

export const floors = computed(() => scene.value?.floors);
export const floor = computed(() => floors.value?.[floorIndex.value]);
const floorId = computed(() => floor.value?.id ?? "");
const firstFloorId = computed(() => floors.value?.[0].id ?? "");

function itemsOfKind(kind: Kind): ReadonlySignal<Item[]> {
  if (kind === "walkable" || kind === "obstacle") {
    let items: Item[] = [];
    return computed(() => (items = floor.value ? shapeItems(floor.value, kind, items) : []));
  }
  if (kind === "measure") {
    return computed(() =>
      gauges.value
        .filter((gauge) => gauge.floor === floorIndex.value)
        .map(({ id, kind: measured, points }) =>
          figureItem(
            kind,
            id,
            measured === "flow" ? { polygons: [], line: points } : { polygons: [[points]], line: [] },
          ),
        ),
    );
  }
  const list = computed(() => listOf(scene.value, kind));
  const isEverywhere = kind === "signal" || kind === "storyboard";
  return computed(() =>
    (list.value ?? [])
      .filter((one) => isEverywhere || floorsOf(kind, one, firstFloorId.value).includes(floorId.value))
      .map((element) => elementItem(kind, element)),
  );
}

const KIND_NAMES = Object.keys(KINDS) as Kind[];
const lists = new Map(KIND_NAMES.map((kind) => [kind, itemsOfKind(kind)]));

export const itemsOf = (...kinds: Kind[]) =>
  ([] as Item[]).concat(...kinds.map((kind) => lists.get(kind)?.value ?? []));
export const allItems = computed(() => itemsOf(...KIND_NAMES));
export const itemsByKey = computed(() => new Map(allItems.value.map((item) => [item.key, item])));

const dormantKeys = new Map(
  KIND_NAMES.map((kind) => {
    const timed = computed(() => itemsOf(kind).filter((item) => item.active));
    // As text, so that nothing is drawn again while the same ones stay dormant.
    const text = computed(() =>
      JSON.stringify(
        timed.value
          .filter((item) => !isActive({ start: start.value }, item.active, now.value))
          .map((item) => item.key),
      ),
    );
    return [kind, computed(() => new Set(JSON.parse(text.value) as string[]))];
  }),
);

/** Whether an item is outside its windows of time. */
export const isDormant = (item: Item) => dormantKeys.get(item.kind)?.value.has(item.key) ?? false;

export const groundBounds = computed((): Bounds => {
  const bounds = around(itemsOf("walkable").map((item) => item.bounds));
  return isEmpty(bounds) ? { min: [0, 0], max: [40, 25] } : bounds;
});

export function touches(item: Item, at: Point, reach: number): boolean {
  if (!reaches(item.bounds, at, reach + item.width / 2)) return false;
  if (distanceTo(item.line, at) <= reach + item.width / 2) return true;
  return item.polygons.some(
    (polygon) => contains(polygon, at) || distanceTo(polygon[0] ?? [], at, true) <= reach,
  );
}

/** The topmost item at a point, and of several of one kind the smallest. */
export function itemAt(at: Point, reach: number, kinds = KIND_NAMES): Item | undefined {
  for (const kind of kinds) {
    const found = itemsOf(kind).filter((item) => touches(item, at, reach));
    if (found.length > 0) return found.reverse().sort((a, b) => areaOf(a.polygons) - areaOf(b.polygons))[0];
  }
  return undefined;
}
