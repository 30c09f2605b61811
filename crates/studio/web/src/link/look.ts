// Tells the server what this page shows.
import { effect } from "@preact/signals";
import { encloses, extentOf, grown } from "../geometry/bounds";
import { activeOverlays } from "../overlays";
import { connection, opening } from "../state/run";
import { colourBy, floorIndex, watched } from "../state/view";
import { visibleBounds } from "../view/camera";
import { send } from "./socket";

/** The share of the view that is added on every side, so that panning uncovers no empty ground. */
const MARGIN = 0.2;

export function keepLooking() {
  effect(() => {
    if (opening.value === null) return;
    const [seen, old] = [visibleBounds.value, watched.peek()];
    const next = grown(seen, MARGIN * extentOf(seen));
    if (!old || !encloses(old, seen) || extentOf(old) > 1.4 * extentOf(next)) watched.value = next;
  });
  let hasAsked = false;
  effect(() => {
    if (connection.value !== "open") hasAsked = false;
    if (connection.value !== "open" || !watched.value || opening.value === null) return;
    const overlays = activeOverlays.value.flatMap((overlay) => overlay.request ?? []);
    send({ type: "view", ...watched.value, floor: floorIndex.value, colour_by: colourBy.value, overlays });
    // The stage asks for each later frame when it has drawn the one before.
    if (!hasAsked) send({ type: "next_frame" });
    hasAsked = true;
  });
}
