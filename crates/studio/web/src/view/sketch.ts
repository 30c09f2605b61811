// The layer of work in progress. It is a canvas of its own, so a stroke never waits for the crowd to be drawn.
import { circle } from "../geometry/line";
import { unconfirmed } from "../link/edits";
import { activeOverlays } from "../overlays";
import { itemsOf } from "../state/items";
import { person } from "../state/run";
import { selection } from "../state/selection";
import { floorIndex } from "../state/view";
import { tool } from "../tools/current";
import { paintProbe } from "../tools/probe";
import { metresPerPixel, size } from "./camera";
import { paintStoryboards } from "./layers/storyboards";
import { palette } from "./palette";
import { Pen } from "./pen";

function paintPerson(pen: Pen) {
  if (person.value?.floor !== floorIndex.value) return;
  const [{ position, radius, route }, { accent: colour, paper }] = [person.value, palette.value];
  pen.line([position, ...route], { colour: paper, width: 6, opacity: 0.7 });
  pen.line([position, ...route], { colour, width: 2.5 });
  for (const end of route.slice(-1)) pen.dot(end, 4, { colour }, paper);
  pen.line(
    circle(position, Math.max(2.2 * radius, 9 * metresPerPixel.value), 32),
    { colour, width: 2.5 },
    true,
  );
}

export function paintSketch(context: CanvasRenderingContext2D) {
  const [{ width, height }, ratio, { canvas }] = [size.value, devicePixelRatio, context];
  const wanted = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  if (canvas.width !== wanted.width || canvas.height !== wanted.height) Object.assign(canvas, wanted);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  const [pen, colours] = [new Pen(context), palette.value];
  for (const item of itemsOf("measure")) {
    pen.figure(item, { colour: colours.kinds.measure, width: 1.5, dashed: true }, 0.04);
    for (const end of [...item.line.slice(0, 1), ...item.line.slice(-1)])
      pen.dot(end, 2, { colour: colours.kinds.measure });
  }
  paintStoryboards(pen);
  for (const { polygons, line, width, kind } of selection.value) {
    pen.figure({ polygons, line: [] }, { colour: colours.accent }, 0.06);
    pen.line(line, {
      colour: colours.kinds[kind],
      width: Math.min(width / metresPerPixel.value, 8) + 10,
      opacity: 0.2,
    });
  }
  for (const item of unconfirmed.value) pen.figure(item, { colour: colours.kinds[item.kind] });
  paintPerson(pen);
  paintProbe(pen);
  for (const overlay of activeOverlays.value) overlay.paint?.(pen);
  tool.value?.paint?.(pen);
}
