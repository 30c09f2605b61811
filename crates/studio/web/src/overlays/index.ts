import { computed } from "@preact/signals";
import { shownOverlays } from "../state/view";
import { FLOW_OVERLAYS } from "./flow";
import { games } from "./games";
import { heat } from "./heat";
import { medialAxis } from "./medial-axis";
import { mesh } from "./mesh";
import { names } from "./names";
import { routes } from "./routes";
import { ties } from "./ties";
import { trails } from "./trails";
import { visibility } from "./visibility";

export const OVERLAYS = [
  heat,
  trails,
  ties,
  games,
  routes,
  mesh,
  medialAxis,
  visibility,
  ...FLOW_OVERLAYS,
  names,
];

export const activeOverlays = computed(() => OVERLAYS.filter(({ id }) => shownOverlays.value.has(id)));
