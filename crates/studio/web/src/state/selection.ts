import { computed, signal } from "@preact/signals";
import { itemsByKey } from "./items";

export const selectedKeys = signal<string[]>([]);
export const selection = computed(() => selectedKeys.value.flatMap((key) => itemsByKey.value.get(key) ?? []));
export const soleSelected = computed(() => (selection.value.length === 1 ? selection.value[0] : undefined));
export const select = (...keys: string[]) => void (selectedKeys.value = keys);
