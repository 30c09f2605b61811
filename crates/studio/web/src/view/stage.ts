// Draws each of the two canvases when something that it shows has changed, and never otherwise.
import { effect } from "@preact/signals";
import { notify } from "../state/notices";
import { size } from "./camera";
import { redraw } from "./gl/space";
import { closeFrame, timed } from "./meter";
import { createRenderer } from "./renderer";
import { paintSketch } from "./sketch";

/** Paints at the next frame, and again at the frame after any signal that `paint` read has changed. */
function whenChanged(paint: () => void) {
  let isStale = true;
  const stop = effect(() => {
    if (isStale) {
      isStale = false;
      return timed(paint);
    }
    stop();
    requestAnimationFrame(() => whenChanged(paint));
  });
}

function runRenderer(canvas: HTMLCanvasElement) {
  const renderer = createRenderer(canvas);
  let isDue = false;
  const ask = () => {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  };
  function draw(now: number) {
    isDue = false;
    if (renderer.isBusy()) return ask();
    timed(() => renderer.draw(now) && ask());
    closeFrame();
  }
  effect(() => {
    renderer.watch();
    ask();
  });
  canvas.addEventListener("webglcontextrestored", redraw);
}

export function startStage(settled: HTMLCanvasElement, sketch: HTMLCanvasElement) {
  const measure = () => {
    const [width, height] = [sketch.clientWidth || 1, sketch.clientHeight || 1];
    if (width !== size.value.width || height !== size.value.height) size.value = { width, height };
  };
  new ResizeObserver(measure).observe(sketch);
  try {
    runRenderer(settled);
  } catch (error) {
    notify("error", "The plan cannot be drawn: this browser does not offer WebGL 2.", String(error));
  }
  const context = sketch.getContext("2d");
  if (context) void document.fonts.load("12px Inter").finally(() => whenChanged(() => paintSketch(context)));
}
