import { computed } from "@preact/signals";
import { keyOf, type Item } from "../../scene/item";
import { ELEMENT_KINDS, listOf } from "../../scene/kinds";
import { isActive } from "../../scene/time";
import { now, scene } from "../../state/run";

const timed = computed(() =>
  ELEMENT_KINDS.flatMap((kind) =>
    (listOf(scene.value, kind) ?? []).flatMap((element) =>
      "active" in element && element.active ? [{ key: keyOf(kind, element.id), active: element.active }] : [],
    ),
  ),
);

// As text, so that nothing is drawn again while the same ones stay shut.
const text = computed(() =>
  JSON.stringify(
    timed.value.filter(({ active }) => !isActive(scene.value, active, now.value)).map(({ key }) => key),
  ),
);
const keys = computed(() => new Set(JSON.parse(text.value) as string[]));

/** Whether an item of any floor is outside its windows of time. */
export const isShut = (item: Item) => keys.value.has(item.key);
