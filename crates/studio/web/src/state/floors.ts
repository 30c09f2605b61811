// The floors as they are stacked. The one in view is always drawn at height 0, so that tools need not know of the others.
import { computed, signal } from "@preact/signals";
import { around, boundsOf, isEmpty } from "../geometry/bounds";
import { polygonsOf } from "../geometry/shape";
import { levelsOf } from "../scene/floors";
import { floors, groundBounds } from "./items";
import { floorIndex } from "./view";

export const levels = computed(() => levelsOf(floors.value ?? []));
export const hasFloors = computed(() => levels.value.length > 1);
export const level = computed(() => levels.value.find(({ index }) => index === floorIndex.value));
export const levelOf = (id: string) => levels.value.find((each) => each.id === id);

/** The floor that is so many places above the one in view. */
export const neighbour = (steps: number) =>
  level.value && levels.value[levels.value.indexOf(level.value) + steps];

/** How many times their true distance apart the floors are drawn in 3D. */
export const spread = signal(1);

/** Where a true height is drawn in 3D. */
export const drawnHeight = (height: number) => (height - (level.value?.height ?? 0)) * spread.value;

/** Where the lowest and the highest floor are drawn. */
export const drawnRange = computed(() =>
  [levels.value[0], levels.value.at(-1)].map((each) => (each ? drawnHeight(each.height) : 0)),
);

export const buildingBounds = computed(() => {
  const outlines = (floors.value ?? []).flatMap(({ walkable }) => walkable.flatMap(polygonsOf));
  const bounds = around(outlines.map(([outer = []]) => boundsOf(outer)));
  return isEmpty(bounds) ? groundBounds.value : bounds;
});
