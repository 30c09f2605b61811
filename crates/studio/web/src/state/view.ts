import { computed, effect, signal } from "@preact/signals";
import type { ColourBy } from "../generated/protocol";
import type { Bounds } from "../geometry/bounds";

const THEME_KEY = "crowdsmith-theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(system.matches);
system.addEventListener("change", () => (systemIsDark.value = system.matches));

/** A browser may refuse storage, and the studio then only forgets a preference. */
function storage<T>(use: (store: Storage) => T): T | null {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

const chosenTheme = signal(storage((store) => store.getItem(THEME_KEY)));
export const isDark = computed(() => (chosenTheme.value ? chosenTheme.value === "dark" : systemIsDark.value));
effect(() => void (document.documentElement.dataset.theme = isDark.value ? "dark" : "light"));

export function switchTheme() {
  const theme = isDark.value ? "light" : "dark";
  chosenTheme.value = theme;
  storage((store) => store.setItem(THEME_KEY, theme));
}

export const colourBy = signal<ColourBy>("source");
export const shownOverlays = signal<ReadonlySet<string>>(new Set(["names", "ties", "games"]));
export const hiddenStoryboards = signal<ReadonlySet<string>>(new Set());
export const floorIndex = signal(0);
/** The part of the plan whose people the server sends. */
export const watched = signal<Bounds | null>(null);
export const sheet = signal<"gallery" | "help" | null>(null);
export const isTimelineOpen = signal(false);
export const isPresenting = signal(false);

/** A set with some members put in or taken out. */
export const withMembers = (set: ReadonlySet<string>, members: string[], isIn: boolean) =>
  new Set(isIn ? [...set, ...members] : [...set].filter((member) => !members.includes(member)));
