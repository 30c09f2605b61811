import { computed, signal } from "@preact/signals";
import type { Item } from "../scene/item";
import { scene } from "./run";

export const flowPlans = computed(() => scene.value?.flow_plans ?? []);
export const chosenPlan = signal<string | undefined>(undefined);
/** The plan that the overlays show. Without one they show the flow from all sources to all exits. */
export const studiedPlan = computed(() => flowPlans.value.find(({ id }) => id === chosenPlan.value)?.id);

/** The selection as a drag would leave it. */
export const trial = signal<Item[]>([]);
