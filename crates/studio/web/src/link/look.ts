// Tells the server what this page shows.
import { computed, effect } from "@preact/signals";
import type { ClientMessage } from "../generated/protocol";
import { around, encloses, extentOf, grown } from "../geometry/bounds";
import { activeOverlays } from "../overlays";
import { FLOW_OVERLAYS } from "../overlays/flow";
import { canReshape, reshaped } from "../scene/item";
import { drawnRange } from "../state/floors";
import { studiedPlan, trial } from "../state/flow";
import { probeQuery } from "../state/probe";
import { connection, opening } from "../state/run";
import { colourBy, floorIndex, watched } from "../state/view";
import { pointer } from "../tools/current";
import { boundsSeenAt, visibleBounds } from "../view/camera";
import { isStacked } from "../view/floors";
import { send } from "./socket";

/** The share of the view that is added on every side, so that panning uncovers no empty ground. */
const MARGIN = 0.2;

const seenBounds = () =>
  isStacked.value ? around([0, ...drawnRange.value].map(boundsSeenAt)) : visibleBounds.value;

const isSeeing = computed(() => activeOverlays.value.some(({ request }) => request === "visibility"));

/** What a drag would do. It gives whole shapes, so it does no harm on top of the edit that ends the drag. */
function trialEdit() {
  if (!activeOverlays.value.some((overlay) => FLOW_OVERLAYS.includes(overlay))) return undefined;
  const items = trial.value.filter((item) => item.kind !== "measure" && canReshape(item));
  return items.length > 0 ? { batch: items.map((item) => reshaped(item, item)) } : undefined;
}

/** Sends what `message` gives whenever that changes, at most once for each picture, and again after a dropped socket. */
function keepSending(message: () => ClientMessage) {
  const latest = computed(message);
  effect(() => {
    const next = latest.value;
    if (connection.value !== "open") return;
    const waiting = requestAnimationFrame(() => send(next));
    return () => cancelAnimationFrame(waiting);
  });
}

export function keepLooking() {
  keepSending(() => ({ type: "probe", query: probeQuery.value }));
  keepSending(() => ({ type: "see_from", at: isSeeing.value ? pointer.value?.at : undefined }));
  keepSending(() => ({ type: "study_flow", plan: studiedPlan.value, trial: trialEdit() }));
  effect(() => {
    if (opening.value === null) return;
    const [seen, old] = [seenBounds(), watched.peek()];
    const next = grown(seen, MARGIN * extentOf(seen));
    if (!old || !encloses(old, seen) || extentOf(old) > 1.4 * extentOf(next)) watched.value = next;
  });
  let hasAsked = false;
  effect(() => {
    if (connection.value !== "open") hasAsked = false;
    if (connection.value !== "open" || !watched.value || opening.value === null) return;
    const overlays = activeOverlays.value.flatMap((overlay) => overlay.request ?? []);
    send({
      type: "view",
      ...watched.value,
      floor: floorIndex.value,
      stacked: isStacked.value,
      colour_by: colourBy.value,
      overlays,
    });
    // The stage asks for each later frame when it has drawn the one before.
    if (!hasAsked) send({ type: "next_frame" });
    hasAsked = true;
  });
}
