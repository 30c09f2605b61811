// The gestures that all drawing tools share: a drag draws freehand or a rectangle, and clicks set point after point.
import { signal } from "@preact/signals";
import { boundsOf } from "../geometry/bounds";
import { lengthOf, simplified } from "../geometry/line";
import { distance, tidy, type Point } from "../geometry/point";
import { signedArea } from "../geometry/polygon";
import type { Kind } from "../scene/kinds";
import { allItems } from "../state/items";
import { Segmented } from "../ui/controls";
import { metres } from "../ui/format";
import { toPixel } from "../view/camera";
import { palette } from "../view/palette";
import type { Pen } from "../view/pen";
import { gesture, pointer } from "./current";
import { attachment, snapped } from "./snap";
import type { Drag, Pointer, Tool } from "./tool";

interface Drawing extends Pick<Tool, "id" | "label" | "icon" | "shortcut"> {
  /** Gives it its colour. */
  kind: Kind;
  hint: string;
  /** It encloses ground. */
  closed?: boolean;
  /** A drag draws one straight piece. */
  isStraight?: boolean;
  /** Of a line, in metres. */
  width?: number;
  make(points: Point[]): unknown;
}

const dragStyle = signal<"Rectangle" | "Freehand">("Rectangle");
const points = signal<Point[]>([]);
const isRectangle = (closed?: boolean) => closed && dragStyle.value === "Rectangle";

const Options = () => (
  <Segmented
    label="A drag draws"
    options={["Rectangle", "Freehand"]}
    value={dragStyle.value}
    onChange={(style) => (dragStyle.value = style)}
  />
);

function rectangle(from: Point, to: Point): Point[] {
  return [from, [to[0], from[1]], to, [from[0], to[1]]];
}

function complete({ closed, make }: Drawing, drawn: Point[]) {
  points.value = [];
  // A loop that crosses itself encloses ground even if its two halves cancel out.
  const encloses = Math.abs(signedArea(drawn)) > 1e-3 || drawn.length > 4;
  if (lengthOf(drawn) > 0.01 && (encloses || !closed)) make(drawn);
}

function drag(drawing: Drawing, start: Pointer): Drag {
  const first = snapped(start, allItems.value).at;
  const stroke = [tidy(attachment(start, allItems.value) ?? start.at)];
  const outline = (now: Pointer): Point[] => {
    if (isRectangle(drawing.closed)) return rectangle(first, snapped(now, allItems.value).at);
    if (drawing.isStraight) return [first, snapped(now, allItems.value, first).at];
    if (now.shift && !drawing.closed) return [first, snapped(now, [], first).at];
    // Only the ends of a freehand line snap, so that it can seal a gap between walls.
    const end = attachment(now, allItems.value);
    return end
      ? [...stroke.filter((point, index) => index === 0 || distance(point, end) > 1.5 * now.reach), tidy(end)]
      : [...stroke];
  };
  return {
    move(now) {
      stroke.push(tidy(now.at));
      points.value = outline(now);
    },
    end: (now) =>
      complete(drawing, isRectangle(drawing.closed) ? outline(now) : simplified(outline(now), now.reach / 5)),
  };
}

function click(drawing: Drawing, now: Pointer) {
  const [first, last] = [points.value[0], points.value.at(-1)];
  const isOn = (point?: Point) => point && distance(point, now.at) <= 1.5 * now.reach;
  const closes = drawing.closed && points.value.length > 2 && isOn(first);
  if (closes || (isOn(last) && points.value.length > (drawing.closed ? 2 : 1)))
    return complete(drawing, points.value);
  if (!isOn(last)) points.value = [...points.value, snapped(now, allItems.value, last).at];
}

function paint({ kind, closed, width }: Drawing, pen: Pen) {
  const colour = palette.value.kinds[kind];
  const next =
    pointer.value && !gesture.value ? snapped(pointer.value, allItems.value, points.value.at(-1)) : undefined;
  const drawn = next ? [...points.value, next.at] : points.value;
  if (drawn.length > 1)
    pen.figure(closed ? { polygons: [[drawn]], line: [] } : { polygons: [], line: drawn, width }, {
      colour,
      width: 2.5,
    });
  if (!gesture.value) for (const point of points.value) pen.dot(point, 3.5, { colour }, palette.value.paper);
  if (next)
    pen.dot(next.at, next.isAttached ? 5.5 : 2, { colour }, next.isAttached ? palette.value.paper : colour);
  if (drawn.length < 2 || !pointer.value) return;
  const { min, max } = boundsOf(drawn);
  const size = `${metres(max[0] - min[0])} × ${metres(max[1] - min[1])}`;
  const { x, y } = toPixel(pointer.value.at);
  pen.label(
    gesture.value && closed ? size : metres(lengthOf(gesture.value ? drawn : drawn.slice(-2))),
    { x: x + 20, y: y - 26 },
    colour,
    true,
  );
}

export function drawingTool(drawing: Drawing): Tool {
  const isUnderWay = () => points.value.length > 0 && !gesture.value;
  return {
    ...drawing,
    hint: () => (isUnderWay() ? "Click the next point. Click the last one again to finish." : drawing.hint),
    Options: drawing.closed ? Options : undefined,
    // Between clicks, a drag pans, so that a long line can run off the page.
    drag: (start) => (points.value.length > 1 ? undefined : drag(drawing, start)),
    click: (now) => click(drawing, now),
    isUnderWay,
    finish: () => complete(drawing, points.value),
    back: () => (points.value = points.value.slice(0, -1)),
    cancel: () => (points.value = []),
    paint: (pen) => paint(drawing, pen),
  };
}
