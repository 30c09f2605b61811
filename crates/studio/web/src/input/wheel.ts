import { clamp } from "../geometry/point";
import { orbit, pan, zoom } from "../view/camera";

/** Scrolls that follow each other this closely come from one device. */
const PAUSE_MILLISECONDS = 250;

/** Browsers do not say which it is. A wheel turns in coarse notches, and only up and down. */
function looksLikeTrackpad(event: WheelEvent & { wheelDeltaY?: number }): boolean {
  if (event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL) return false;
  const isNotched = event.wheelDeltaY !== undefined && event.wheelDeltaY % 120 === 0;
  return event.deltaX !== 0 || (Math.abs(event.deltaY) < 40 && !isNotched);
}

/** A wheel and a pinch zoom. Two fingers on a trackpad pan, or orbit with Alt. */
export function listenToWheel(surface: HTMLElement) {
  let last = { time: -Infinity, isTrackpad: false };
  const scroll = (event: WheelEvent) => {
    event.preventDefault();
    const isTrackpad =
      event.timeStamp - last.time < PAUSE_MILLISECONDS ? last.isTrackpad : looksLikeTrackpad(event);
    last = { time: event.timeStamp, isTrackpad };
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33;
    const [dx, dy, at] = [event.deltaX * unit, event.deltaY * unit, { x: event.clientX, y: event.clientY }];
    if (event.altKey) orbit(dx * 0.004, dy * 0.004);
    else if (event.ctrlKey || event.metaKey) zoom(Math.exp(-clamp(dy, -25, 25) * 0.01), at);
    else if (isTrackpad) pan(at, { x: at.x - dx, y: at.y - dy });
    else zoom(Math.exp(-clamp(dy, -400, 400) * 0.0018), at);
  };
  surface.addEventListener("wheel", scroll, { passive: false });
}
