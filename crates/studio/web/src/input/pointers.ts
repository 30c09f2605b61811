// Mouse, pen and fingers on the plan: clicks and drags go to the tool, and the rest moves the camera.
import { pixelsApart, type Pixel } from "../geometry/point";
import { abandon, gesture, pointer, tool } from "../tools/current";
import type { Drag, Pointer } from "../tools/tool";
import { isRaised, metresPerPixel, orbit, pan, toPlan, zoom } from "../view/camera";

const RADIANS_A_PIXEL = 0.006;
const DOUBLE_CLICK_MILLISECONDS = 400;

function pointerOf(event: PointerEvent): Pointer {
  const pixel = { x: event.clientX, y: event.clientY };
  const reach = (event.pointerType === "touch" ? 14 : 7) * metresPerPixel.value;
  return { at: toPlan(pixel), pixel, reach, shift: event.shiftKey, alt: event.altKey };
}

const turn = (from: Pixel, to: Pixel) =>
  orbit((from.x - to.x) * RADIANS_A_PIXEL, (from.y - to.y) * RADIANS_A_PIXEL);

const centre = (pixels: Pixel[]) =>
  pixels.reduce((sum, { x, y }) => ({ x: sum.x + x / pixels.length, y: sum.y + y / pixels.length }), {
    x: 0,
    y: 0,
  });

/** Two fingers pan, pinch and twist. Three orbit. */
function moveByFingers(before: Pixel[], after: Pixel[]) {
  const [[a, b], [c, d]] = [before, after];
  if (!a || !b || !c || !d) return;
  if (after.length > 2) return turn(centre(before), centre(after));
  pan(centre(before), centre(after));
  zoom(Math.max(1, pixelsApart(c, d)) / Math.max(1, pixelsApart(a, b)), centre(after));
  if (isRaised.value) orbit(Math.atan2(d.y - c.y, d.x - c.x) - Math.atan2(b.y - a.y, b.x - a.x), 0);
}

interface Press {
  start: Pointer;
  /** Undecided until the pointer has moved further than a click does. */
  action?: Drag | "pan" | "orbit";
}

export function listenToPointers(surface: HTMLElement) {
  const down = new Map<number, Pixel>();
  let press: Press | undefined;
  let lastClick = { pixel: { x: 0, y: 0 }, time: -Infinity };

  function begin(started: Press) {
    const drag = tool.value?.drag?.(started.start);
    started.action = drag ?? "pan";
    gesture.value = drag ?? null;
    if (!drag) pan(started.start.pixel, pointer.value?.pixel ?? started.start.pixel);
  }

  function interrupt() {
    if (gesture.value) abandon();
    press = undefined;
  }

  surface.addEventListener("pointerdown", (event) => {
    // A field that is being typed in is committed before the selection can change.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    surface.setPointerCapture(event.pointerId);
    const start = (pointer.value = pointerOf(event));
    down.set(event.pointerId, start.pixel);
    if (down.size > 1) return interrupt();
    const orbits = event.button === 2 && isRaised.value && !event.shiftKey;
    press = { start, action: event.button === 0 ? undefined : orbits ? "orbit" : "pan" };
  });

  surface.addEventListener("pointermove", (event) => {
    const [now, from, before] = [pointerOf(event), down.get(event.pointerId), [...down.values()]];
    if (from) down.set(event.pointerId, now.pixel);
    if (down.size > 1) return moveByFingers(before, [...down.values()]);
    pointer.value = now;
    if (!press || !from) return;
    if (press.action === "pan") return pan(from, now.pixel);
    if (press.action === "orbit") return turn(from, now.pixel);
    if (!press.action && pixelsApart(press.start.pixel, now.pixel) > (event.pointerType === "touch" ? 10 : 4))
      begin(press);
    if (typeof press.action !== "object" || press.action !== gesture.value) return;
    // On a busy page, moves are merged. The stroke needs them all.
    const merged = event.getCoalescedEvents?.() ?? [];
    for (const each of merged.length > 0 ? merged : [event]) press.action.move(pointerOf(each));
  });

  surface.addEventListener("pointerup", (event) => {
    const [now, ended] = [pointerOf(event), press];
    down.delete(event.pointerId);
    press = undefined;
    if (event.pointerType === "touch") pointer.value = null;
    if (typeof ended?.action === "object" && ended.action === gesture.value) {
      ended.action.end(now);
      gesture.value = null;
    } else if (ended && !ended.action) {
      const isSecond =
        event.timeStamp - lastClick.time < DOUBLE_CLICK_MILLISECONDS &&
        pixelsApart(lastClick.pixel, now.pixel) < 10;
      lastClick = { pixel: now.pixel, time: event.timeStamp };
      ((isSecond && tool.value?.doubleClick) || tool.value?.click)?.(now);
    }
  });

  surface.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    interrupt();
  });
  surface.addEventListener("pointerleave", () => (pointer.value = null));
  surface.addEventListener("contextmenu", (event) => event.preventDefault());
}
