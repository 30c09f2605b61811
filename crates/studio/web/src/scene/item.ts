import type { Active, Edit, Floor, Part, Point } from "../generated/scene";
import { boundsOf, type Bounds } from "../geometry/bounds";
import { insidePoint, type Polygon } from "../geometry/polygon";
import { polygonsOf, shapeOf } from "../geometry/shape";
import { KINDS, type ElementKind, type Elements, type Kind } from "./kinds";

/** What can be drawn and reshaped of anything on the plan. */
export interface Figure {
  polygons: Polygon[];
  line: Point[];
}

/** Anything that can be selected: an element, a shape of a floor, or a measure. */
export interface Item extends Figure {
  key: string;
  kind: Kind;
  id: string;
  bounds: Bounds;
  /** Of its line, in metres. */
  width: number;
  element?: Elements[ElementKind];
  /** Where a floor's shape is kept. */
  slot?: { floor: string; part: Part; index: number };
  /** That shape as text. */
  written?: string;
  active?: Active | null;
}

export const keyOf = (kind: Kind, id: string) => `${kind}:${id}`;

export function figureItem(kind: Kind, id: string, figure: Figure, width = 0): Item {
  const bounds = boundsOf([...figure.polygons.flatMap((polygon) => polygon[0] ?? []), ...figure.line]);
  return { key: keyOf(kind, id), kind, id, ...figure, bounds, width };
}

/** Shapes that were there before keep their polygons, so one new wall does not have a whole town read and triangulated again. */
export function shapeItems(floor: Floor, part: Part, before: Item[] = []): Item[] {
  const known = new Map(before.map((item) => [item.written, item.polygons]));
  return ((part === "walkable" ? floor.walkable : floor.obstacles) ?? []).map((shape, index) => {
    const written = String(shape);
    const figure = { polygons: known.get(written) ?? polygonsOf(shape), line: [] };
    const id = `${KINDS[part].label.toLowerCase()} ${index + 1}`;
    return { ...figureItem(part, id, figure), written, slot: { floor: floor.id, part, index } };
  });
}

type AnyElement = Elements[ElementKind];

function lineOf(element: AnyElement): Point[] {
  if ("line" in element) return element.line;
  if ("path" in element) return element.path.map(([, x, y]) => [x, y]);
  return "queue" in element ? (element.queue?.line ?? []) : [];
}

/** Listed people have no shape, so a box round them stands for one. */
function boxRound(element: AnyElement): Polygon[] {
  const arrivals = "arrivals" in element ? element.arrivals?.map(([, x, y]): Point => [x, y]) : undefined;
  const points = "positions" in element ? element.positions : arrivals;
  if (!points?.length) return [];
  const { min, max } = boundsOf(points);
  const [left, bottom, right, top] = [min[0] - 0.3, min[1] - 0.3, max[0] + 0.3, max[1] + 0.3];
  return [
    [
      [
        [left, bottom],
        [right, bottom],
        [right, top],
        [left, top],
      ],
    ],
  ];
}

export const DEFAULT_WIDTHS: Partial<Record<Kind, number>> = { barrier: 0.2, flow_line: 2, connection: 2 };

export function elementItem(kind: ElementKind, element: AnyElement): Item {
  const polygons = "shape" in element && element.shape ? polygonsOf(element.shape) : boxRound(element);
  const width = ("width" in element ? element.width : undefined) ?? DEFAULT_WIDTHS[kind];
  const active = "active" in element ? element.active : undefined;
  return { ...figureItem(kind, element.id, { polygons, line: lineOf(element) }, width), element, active };
}

/** The item's element, if it is of that kind. */
export const elementOf = <K extends ElementKind>(item: Item, kind: K) =>
  item.kind === kind ? (item.element as Elements[K]) : undefined;

export const canReshape = ({ element, line }: Item) =>
  !element || line.length > 0 || ("shape" in element && Boolean(element.shape));

export const anchorOf = ({ polygons, line }: Figure): Point | undefined =>
  polygons[0] ? insidePoint(polygons[0]) : line[0];

export const mapFigure = ({ polygons, line }: Figure, change: (point: Point) => Point): Figure => ({
  polygons: polygons.map((polygon) => polygon.map((ring) => ring.map(change))),
  line: line.map(change),
});

/** The edit that gives an element other values. One that is undefined is left out. */
export const changed = (item: Item, values: object): Edit => ({
  replace: { [item.kind]: { ...item.element, ...values } },
});

export function reshaped(item: Item, { polygons, line }: Figure): Edit {
  if (item.slot) return { replace_shape: { ...item.slot, shape: shapeOf(polygons) } };
  const path = elementOf(item, "moving_obstacle")?.path;
  if (path)
    return changed(item, { path: path.map(([time, ...old], index) => [time, ...(line[index] ?? old)]) });
  if (polygons.length === 0) return changed(item, { line });
  const queue = elementOf(item, "area")?.queue;
  return changed(item, { shape: shapeOf(polygons), ...(queue && { queue: { ...queue, line } }) });
}
