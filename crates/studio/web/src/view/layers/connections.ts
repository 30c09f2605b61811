// Stairs, ramps, escalators and lifts as a plan shows them.
import { footprint, treadsOf } from "../../geometry/flight";
import { segmentsOf, stations, type Segment } from "../../geometry/line";
import { add, between, direction, distance, leftOf, scale, type Point } from "../../geometry/point";
import { hasSteps, isOneWay, stepCount } from "../../scene/connections";
import { elementOf, type Item } from "../../scene/item";
import { level, levelOf } from "../../state/floors";
import { isDormant, itemsOf } from "../../state/items";
import { isStacked } from "../floors";
import { edgesOf, fills, strokes } from "../gl/shapes";
import { layer, ORDER } from "../gl/space";
import { mixed, palette } from "../palette";

function arrowHead(tip: Point, heading: Point, size: number): Segment[] {
  const tail = add(tip, scale(heading, -size));
  return [-0.6, 0.6].map((side) => [add(tail, scale(leftOf(heading), side * size)), tip]);
}

/** Along the middle, stopping short of the ends. */
function arrow(line: Point[], size: number): Segment[] {
  const segments = segmentsOf(line);
  const inset = ([a, b]: Segment) => between(a, b, Math.min(0.25, size / distance(a, b)));
  const [first, last] = [segments[0], segments.at(-1)];
  if (!first || !last) return [];
  const tip = inset([last[1], last[0]]);
  return [
    ...segmentsOf([inset(first), ...line.slice(1, -1), tip]),
    ...arrowHead(tip, direction(...last), size),
  ];
}

/** The arrow of a one-way connection shows its way, and any other leads away from the floor in view. */
function marksOf(item: Item): { treads: Segment[]; arrows: Segment[] } {
  const connection = elementOf(item, "connection");
  if (!connection) return { treads: [], arrows: [] };
  const rise = (levelOf(connection.to)?.height ?? 0) - (levelOf(connection.from)?.height ?? 0);
  const line =
    isOneWay(connection) || connection.from === level.value?.id ? item.line : item.line.toReversed();
  const size = Math.min(0.45, item.width / 3);
  const steps = hasSteps(connection) ? treadsOf(item.line, item.width, stepCount(connection, rise)) : [];
  const belt = connection.kind === "escalator" ? stations(line, 4 * size) : [];
  return {
    treads: steps.flatMap(({ near, far, shares }) => (shares[1] - shares[0] > 1e-9 ? [near, far] : [])),
    arrows:
      belt.length > 0 ? belt.flatMap(({ at, heading }) => arrowHead(at, heading, size)) : arrow(line, size),
  };
}

/** The cross by which plans mark a shaft. */
function crossOf({ polygons }: Item): Segment[] {
  return polygons.flatMap(([ring = []]) =>
    [0, 0.25].flatMap((share): Segment[] => {
      const [from, to] = [share, share + 0.5].map((place) => ring[Math.floor(place * ring.length)]);
      return from && to ? [[from, to]] : [];
    }),
  );
}

export const connectionLayer = () =>
  layer(() =>
    [false, true].flatMap((dormant) => {
      const of = (kind: "connection" | "lift") => itemsOf(kind).filter((item) => isDormant(item) === dormant);
      const [flights, lifts] = [isStacked.value ? [] : of("connection"), of("lift")];
      if (flights.length + lifts.length === 0) return [];
      const [{ ground, kinds }, strength] = [palette.value, dormant ? 0.3 : 1];
      const polygons = [
        ...flights.map(({ line, width }) => [footprint(line, width)]),
        ...lifts.flatMap((item) => item.polygons),
      ];
      const marks = flights.map(marksOf);
      const thin = [...marks.flatMap(({ treads }) => treads), ...lifts.flatMap(crossOf)];
      const bold = [...edgesOf(polygons), ...marks.flatMap(({ arrows }) => arrows)];
      return [
        fills([{ polygons, colour: mixed(ground, kinds.connection, 0.1 * strength) }], ORDER.flights),
        strokes(thin, kinds.connection, 1, ORDER.flights + 0.1, 0.5 * strength),
        strokes(bold, kinds.connection, 1.6, ORDER.flights + 0.2, strength),
      ];
    }),
  );

/** Where a connection leads, in the words of a plan. */
export function captionOf(item: Item): string | undefined {
  const connection = elementOf(item, "connection");
  if (!connection) return undefined;
  const isStart = connection.from === level.value?.id;
  const other = levelOf(isStart ? connection.to : connection.from);
  const rise = (other?.height ?? 0) - (level.value?.height ?? 0);
  if (isOneWay(connection) && !isStart) return `from ${other?.id}`;
  return `${rise > 0 ? "up " : rise < 0 ? "down " : ""}to ${other?.id}`;
}
