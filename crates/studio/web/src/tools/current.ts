import { signal } from "@preact/signals";
import type { Pointer, Tool } from "./tool";

export const tool = signal<Tool | null>(null);
/** The pointer, while it is over the plan or dragging. */
export const pointer = signal<Pointer | null>(null);
/** The drag of the tool that is under way. */
export const gesture = signal<object | null>(null);

export function abandon() {
  gesture.value = null;
  tool.value?.cancel?.();
}

export function takeUp(next: Tool) {
  abandon();
  tool.value = next;
}
