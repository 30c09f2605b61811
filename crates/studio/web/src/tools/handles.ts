// The points by which a selected thing is reshaped.
import { between, distance, type Point } from "../geometry/point";
import { canReshape, type Figure, type Item } from "../scene/item";

export interface Handle {
  at: Point;
  /** It lies in the middle of an edge, and dragging it makes a new corner. */
  isNew: boolean;
  moved(to: Point): Figure;
  /** Missing if the figure cannot do without it. */
  removed?(): Figure;
}

const isUpright = (ring: Point[]) =>
  ring.length === 4 &&
  ring.every((point, index) => point.some((value, axis) => value === ring[(index + 1) % 4]?.[axis]));

/** An upright rectangle stays one: the neighbours of a corner follow it. */
function movedCorner(ring: Point[], index: number, to: Point, keepsRectangle: boolean): Point[] {
  const from = ring[index];
  if (!from || !keepsRectangle) return ring.with(index, to);
  return ring.map(([x, y]) => [x === from[0] ? to[0] : x, y === from[1] ? to[1] : y]);
}

function handlesOfRun(
  points: Point[],
  closed: boolean,
  room: number,
  rebuild: (points: Point[]) => Figure,
): Handle[] {
  return points.flatMap((at, index) => {
    const corner: Handle = {
      at,
      isNew: false,
      moved: (to) => rebuild(movedCorner(points, index, to, closed && isUpright(points))),
      removed:
        room < Infinity && points.length > (closed ? 3 : 2)
          ? () => rebuild(points.toSpliced(index, 1))
          : undefined,
    };
    const next = points[closed ? (index + 1) % points.length : index + 1];
    if (!next || distance(at, next) < room) return [corner];
    return [
      corner,
      { at: between(at, next, 0.5), isNew: true, moved: (to) => rebuild(points.toSpliced(index + 1, 0, to)) },
    ];
  });
}

/** Edges shorter than `room` metres get no handle in their middle. */
export function handlesOf(item: Item, room: number): Handle[] {
  if (!canReshape(item)) return [];
  const { polygons, line } = item;
  const ofRings = polygons.flatMap((polygon, which) =>
    polygon.flatMap((ring, index) =>
      handlesOfRun(ring, ring.length > 2, room, (next) => ({
        line,
        polygons: polygons.with(which, polygon.with(index, next)),
      })),
    ),
  );
  // Each point of a timed path has its time, so their number is fixed.
  const lineRoom = item.kind === "moving_obstacle" ? Infinity : room;
  return [...ofRings, ...handlesOfRun(line, false, lineRoom, (next) => ({ polygons, line: next }))];
}
