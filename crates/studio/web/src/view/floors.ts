// Moving between floors, and framing them.
import { batch, computed } from "@preact/signals";
import type { Level } from "../scene/floors";
import { buildingBounds, drawnHeight, drawnRange, hasFloors } from "../state/floors";
import { groundBounds } from "../state/items";
import { drawings } from "../state/run";
import { floorIndex } from "../state/view";
import { abandon } from "../tools/current";
import { fit, isRaised, rebase, setRaised } from "./camera";

/** Whether all floors are shown, one above the other. */
export const isStacked = computed(() => isRaised.value && hasFloors.value);

export function goToFloor(next: Level | undefined) {
  if (!next || next.index === floorIndex.value) return;
  batch(() => {
    abandon();
    if (isRaised.value) rebase(drawnHeight(next.height));
    floorIndex.value = next.index;
    drawings.value = {};
  });
}

export function showEverything(smoothly = false) {
  if (isStacked.value) fit(buildingBounds.value, smoothly, drawnRange.value);
  else fit(hasFloors.value ? buildingBounds.value : groundBounds.value, smoothly);
}

/** A building grows out of the page when it is raised, so it is framed anew. */
export function showRaised(raised: boolean) {
  const building = { bounds: buildingBounds.value, heights: raised ? drawnRange.value : [0] };
  setRaised(raised, hasFloors.value ? building : undefined);
}
