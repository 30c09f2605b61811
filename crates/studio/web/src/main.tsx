import { computed, effect, untracked } from "@preact/signals";
import { options, render } from "preact";
import type { Point } from "./geometry/point";
import { listenToDrops } from "./input/drops";
import { listenToKeys } from "./input/keyboard";
import { offerRecovery } from "./link/files";
import { positionsOf } from "./link/frame";
import { keepLooking } from "./link/look";
import { receive } from "./link/receive";
import { connect, latestFrame } from "./link/socket";
import { groundBounds } from "./state/items";
import { clock, opening, scene, work } from "./state/run";
import { abandon, takeUp } from "./tools/current";
import { selector } from "./tools/selector";
import { App } from "./ui/app";
import { titleOf } from "./ui/file-bar";
import "./ui/styles/index.css";
import { fit, toPixel } from "./view/camera";
import { scriptMilliseconds, timed } from "./view/meter";

options.debounceRendering = (work) => queueMicrotask(() => timed(work));

takeUp(selector);
render(<App />, document.getElementById("studio") ?? document.body);
listenToKeys();
listenToDrops();

effect(() => {
  if (opening.value === null) return;
  untracked(() => {
    abandon();
    fit(groundBounds.value);
  });
});
effect(() => void (document.title = `${work.value?.unsaved ? "• " : ""}${titleOf()} – Crowdsmith`));
const isRecovered = computed(() => work.value?.recovered);
effect(() => void (isRecovered.value && untracked(offerRecovery)));

keepLooking();
connect(receive);

// For browser tests and the benchmark.
const studio = {
  toScreen: (point: Point) => [toPixel(point).x, toPixel(point).y],
  people: () => (latestFrame.value ? positionsOf(latestFrame.value) : []),
  scene: () => scene.value,
  clock: () => clock.value,
  scriptMilliseconds,
};
Object.assign(window, { studio });
