// What the server last said. Only link/receive.ts writes these.
import { computed, signal } from "@preact/signals";
import type * as Protocol from "../generated/protocol";
import type { Scene } from "../generated/scene";

export const connection = signal<"opening" | "open" | "lost">("opening");
export const gallery = signal<Protocol.Example[]>([]);
export const scene = signal<Scene | null>(null);
/** Changes when another scene is opened. */
export const opening = signal<number | null>(null);
export const marks = signal<Protocol.Mark[]>([]);
export const typicalPeople = signal<Protocol.TypicalPerson[]>([]);
export const work = signal<Protocol.DocumentState | null>(null);
export const clock = signal<Protocol.Clock | null>(null);
export const legend = signal<Protocol.Legend | null>(null);
export const figures = signal<Protocol.Figures | null>(null);
export const person = signal<Protocol.PersonReport | null>(null);
export const drawings = signal<Partial<Record<Protocol.Overlay, Protocol.Drawing>>>({});

// The clock comes ten times a second, so whatever needs only a part of it reads one of these.
export const now = computed(() => clock.value?.time ?? 0);
export const isPlaying = computed(() => clock.value?.playing ?? false);
export const start = computed(() => scene.value?.start);
export const gauges = computed(() => work.value?.gauges ?? []);
export const background = computed(() => work.value?.background ?? null);
