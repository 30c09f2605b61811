// The path that this page asks for, between two points that the user has set.
import { computed, signal } from "@preact/signals";
import type { Place, ProbeAnswer, ProbeQuery } from "../generated/protocol";

export const probeEnds = signal<{ from?: Place; to?: Place }>({});
export const probeChoices = signal<Pick<ProbeQuery, "profile" | "radius" | "planner">>({});
export const probeAnswer = signal<ProbeAnswer | null>(null);

let asked = 0;

export const probeQuery = computed((): ProbeQuery | undefined => {
  const { from, to } = probeEnds.value;
  return from && to && { number: ++asked, from, to, ...probeChoices.value };
});

/** Whether the answer is to an earlier question, and the next is being worked out. */
export const isProbeBehind = computed(() => probeAnswer.value?.number !== probeQuery.value?.number);

export function clearProbe() {
  probeEnds.value = {};
  probeAnswer.value = null;
}
