import { computed, effect, untracked } from "@preact/signals";
import { options, render } from "preact";
import type { Point } from "./geometry/point";
import { listenToDrops } from "./input/drops";
import { listenToKeys } from "./input/keyboard";
import { offerRecovery } from "./link/files";
import { positionsOf } from "./link/frame";
import { keepLooking } from "./link/look";
import { receive } from "./link/receive";
import { connect, latestFrame, send } from "./link/socket";
import { clock, opening, person, scene, work } from "./state/run";
import { selectedKeys } from "./state/selection";
import { abandon, takeUp } from "./tools/current";
import { selector } from "./tools/selector";
import { App } from "./ui/app";
import { titleOf } from "./ui/file-bar";
import "./ui/styles/index.css";
import { toPixel } from "./view/camera";
import { showEverything } from "./view/floors";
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
    showEverything();
  });
});
effect(() => void (document.title = `${work.value?.unsaved ? "• " : ""}${titleOf()} – Crowdsmith`));
const isRecovered = computed(() => work.value?.recovered);
effect(() => void (isRecovered.value && untracked(offerRecovery)));

// A person and a thing are never both selected.
effect(() => void (selectedKeys.value.length > 0 && person.peek() && send({ type: "pick" })));

keepLooking();
connect(receive);

// For browser tests and the benchmark.
const studio = {
  toScreen: (point: Point) => [toPixel(point).x, toPixel(point).y],
  people: () => (latestFrame.value ? positionsOf(latestFrame.value) : []),
  heights: () => Array.from(latestFrame.value?.heights ?? [], (height) => height / 32),
  ties: () => (latestFrame.value?.ties.length ?? 0) / 6,
  scene: () => scene.value,
  clock: () => clock.value,
  scriptMilliseconds,
};
Object.assign(window, { studio });
