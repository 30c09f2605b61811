import { signal } from "@preact/signals";
import { Users } from "lucide-preact";
import { boundsOf, grown, meet } from "../geometry/bounds";
import { circle } from "../geometry/line";
import { brushed } from "../geometry/outline";
import { distance, type Point } from "../geometry/point";
import { areaOf, contains, type Polygon } from "../geometry/polygon";
import { shapeOf } from "../geometry/shape";
import { addElement } from "../link/edits";
import { itemsOf, touches } from "../state/items";
import { notify } from "../state/notices";
import { Slider } from "../ui/controls";
import { metres } from "../ui/format";
import { metresPerPixel } from "../view/camera";
import { palette } from "../view/palette";
import { pointer } from "./current";
import type { Tool } from "./tool";

const SAMPLES_ACROSS = 48;

/** In pixels, so that the brush suits a room and a town alike. */
const size = signal(70);
const density = signal(1);
const stroke = signal<Point[]>([]);
const width = () => size.value * metresPerPixel.value;

/** The square metres of the polygons that people can stand on, by sampling. */
function freeArea(polygons: Polygon[]): number {
  const bounds = boundsOf(polygons.flat(2));
  const near = (kind: "walkable" | "obstacle") =>
    itemsOf(kind).filter((item) => meet(item.bounds, grown(bounds, 0.1)));
  const [ground, obstacles] = [near("walkable"), near("obstacle")];
  const along = (axis: 0 | 1, step: number) =>
    bounds.min[axis] + ((step + 0.5) / SAMPLES_ACROSS) * (bounds.max[axis] - bounds.min[axis]);
  const samples = Array.from({ length: SAMPLES_ACROSS ** 2 }, (_, at): Point => [
    along(0, at % SAMPLES_ACROSS),
    along(1, Math.floor(at / SAMPLES_ACROSS)),
  ]).filter((point) => polygons.some((polygon) => contains(polygon, point)));
  const free = samples.filter(
    (point) =>
      ground.some((item) => touches(item, point, 0)) && !obstacles.some((item) => touches(item, point, 0.1)),
  );
  return (areaOf(polygons) * free.length) / Math.max(1, samples.length);
}

function make(points: Point[]) {
  stroke.value = [];
  const polygons = brushed(points, width());
  const area = freeArea(polygons);
  if (area === 0) return notify("info", "People need ground to stand on. Paint over the ground.");
  void addElement("crowd", {
    shape: shapeOf(polygons),
    count: Math.max(1, Math.round(area * density.value)),
  });
}

const Options = () => (
  <>
    <Slider
      label="Brush"
      min={16}
      max={240}
      step={2}
      value={size.value}
      shown={metres(width())}
      onInput={(value) => (size.value = value)}
    />
    <Slider
      label="Density"
      min={0.1}
      max={4}
      step={0.1}
      value={density.value}
      shown={`${density.value.toFixed(1)} /m²`}
      onInput={(value) => (density.value = value)}
    />
  </>
);

export const crowd: Tool = {
  id: "crowd",
  label: "Crowd",
  icon: Users,
  shortcut: "C",
  hint: () => "Paint people onto the ground.",
  Options,
  click: ({ at }) => make([at]),
  drag(start) {
    stroke.value = [start.at];
    return {
      move({ at }) {
        if (distance(at, stroke.value.at(-1) ?? at) > width() / 16) stroke.value = [...stroke.value, at];
      },
      end: () => make(stroke.value),
    };
  },
  cancel: () => (stroke.value = []),
  paint(pen) {
    const colour = palette.value.accent;
    pen.band(stroke.value, width(), { colour, opacity: 0.22 });
    if (pointer.value) pen.line(circle(pointer.value.at, width() / 2, 48), { colour, width: 1.5 }, true);
  },
};
