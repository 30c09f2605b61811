// The colours of the plan. It is pale and dull so that people are not. Those of panels are in ui/styles/base.css.
import { computed } from "@preact/signals";
import type { Legend } from "../generated/protocol";
import type { Kind } from "../scene/kinds";
import { isDark } from "../state/view";

const LIGHT = {
  surround: "#e8eaef",
  ground: "#fdfcf9",
  slab: "#b9bfca",
  wall: "#59637a",
  solid: "#d3d7e0",
  solidEdge: "#98a1b3",
  roof: "#eef0f5",
  facade: "#d0d5e0",
  water: "#bcd8ea",
  shadow: 0.13,
  ink: "#1d2433",
  rest: "#444444",
  paper: "#ffffff",
  accent: "#4f46e5",
  danger: "#d92d3a",
  kinds: {
    barrier: "#d92d3a",
    measure: "#1d2433",
    moving_obstacle: "#c98a12",
    exit: "#008a63",
    entrance: "#1f78b4",
    area: "#b86e00",
    flow_line: "#0e93a8",
    obstacle: "#59637a",
    crowd: "#7b8499",
    region: "#5c8f3a",
    walkable: "#59637a",
    storyboard: "#8b46c9",
    signal: "#008a63",
    connection: "#3f5185",
    lift: "#3f5185",
    route: "#c2378a",
  } satisfies Record<Kind, string>,
  // Okabe and Ito's palette, and two of Paul Tol's.
  categories: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#332288", "#882255"],
  // Lightness changes steadily along each ramp, so its order survives any colour blindness.
  ramp: ["#f5a623", "#e8643f", "#c7416c", "#83349a", "#152a66"],
  heat: ["#fff1a8", "#fec44f", "#f8782c", "#cf2a3c", "#64104f"],
};

const DARK: typeof LIGHT = {
  surround: "#0e1016",
  ground: "#222633",
  slab: "#161922",
  wall: "#7d88a3",
  solid: "#343a4b",
  solidEdge: "#636d88",
  roof: "#505971",
  facade: "#3b4257",
  water: "#16334d",
  shadow: 0.3,
  ink: "#e8ebf3",
  rest: "#dddddd",
  paper: "#14171f",
  accent: "#9aa0ff",
  danger: "#ff6b72",
  kinds: {
    barrier: "#ff6b72",
    measure: "#e8ebf3",
    moving_obstacle: "#e8b13f",
    exit: "#35cf9c",
    entrance: "#62b3f0",
    area: "#f0b04a",
    flow_line: "#45cbe0",
    obstacle: "#9aa4bd",
    crowd: "#8791a8",
    region: "#8cc265",
    walkable: "#9aa4bd",
    storyboard: "#c795f5",
    signal: "#35cf9c",
    connection: "#a9b9ec",
    lift: "#a9b9ec",
    route: "#f58cc8",
  },
  categories: ["#56b4e9", "#f0a818", "#1fc396", "#e08fbd", "#f2702a", "#f0e442", "#8f86f0", "#b9e6dc"],
  ramp: ["#fde74c", "#fca636", "#ee6a6a", "#b955b5", "#6c62e0"],
  heat: ["#3b1a6b", "#8c2981", "#de4968", "#fe9f6d", "#fcfdbf"],
};

export const palette = computed(() => (isDark.value ? DARK : LIGHT));

export type Rgb = [number, number, number];

/** Each from 0 to 1. */
export const rgb = (hex: string) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255) as Rgb;

export function mixed(one: string, other: string, share: number): string {
  const to = rgb(other);
  const parts = rgb(one).map((part, at) => Math.round(255 * (part + ((to[at] ?? 0) - part) * share)));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

export function along(ramp: string[], share: number): string {
  const place = share * (ramp.length - 1);
  const [from = "#000000", to = from] = ramp.slice(Math.floor(place));
  return mixed(from, to, place % 1);
}

const TINTS: [RegExp, string, number][] = [
  [/^(grass|lawn|park|garden|meadow)$/i, "#6fb04a", 0.24],
  [/^(wood|forest|scrub)$/i, "#3f8f3f", 0.28],
  [/^water$/i, "#3d94d1", 0.35],
  [/^(road|street|parking)$/i, "#80858f", 0.15],
  [/^(footway|pavement|sidewalk|path|pedestrian|square|plaza)$/i, "#d9ac59", 0.14],
  [/^(crossing|sand|beach|gravel)$/i, "#e0b73d", 0.26],
  [/^(steps|stairs)$/i, "#cf7a55", 0.25],
  [/^cycleway$/i, "#6384d6", 0.17],
];

export function regionColour(kind: string): string {
  const { ground, categories } = palette.value;
  const hash = [...kind].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  const [, tint = categories[hash % categories.length] ?? ground, share = 0.18] =
    TINTS.find(([words]) => words.test(kind)) ?? [];
  return mixed(ground, tint, share * (isDark.value ? 0.75 : 1));
}

const VALUES = Array.from({ length: 32 }, (_, value) => value);

/** The colour of each of the 32 values that a person in a frame can have. */
export function valueColours(legend: Legend | null): string[] {
  const { categories, ramp, rest } = palette.value;
  if (legend?.scale.kind === "range") return VALUES.map((value) => along(ramp, value / 31));
  // The last of a long list stands for all the rest, so it shares its colour with no name.
  const last = Math.max(categories.length, (legend?.scale.names.length ?? 0) - 1);
  return VALUES.map((value) => (value < last && categories[value % categories.length]) || rest);
}
