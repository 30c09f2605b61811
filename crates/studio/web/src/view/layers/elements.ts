import { computed } from "@preact/signals";
import { band, lengthOf, segmentsOf, stations, type Segment } from "../../geometry/line";
import { add, leftOf, scale, type Point } from "../../geometry/point";
import { BARRIER_HEIGHT } from "../../scene/heights";
import { elementOf, type Item } from "../../scene/item";
import type { Kind } from "../../scene/kinds";
import { isDormant, itemsOf } from "../../state/items";
import { now } from "../../state/run";
import { blocks, edgesOf, fills, strokes } from "../gl/shapes";
import { layer, ORDER } from "../gl/space";
import { ON_GROUND, ONLY_ONCE } from "../gl/stencil";
import { mixed, palette } from "../palette";

const hasSetOff = computed(() => now.value > 1);

const bandOf = (line: Point[], width: number) => band(line, width).map((ring) => [ring]);

function chevrons(line: Point[], size: number, isTwoWay = false, apart = 5): Segment[] {
  return stations(line, apart * size).flatMap(({ at, heading }, index) => {
    const ahead = scale(heading, isTwoWay && index % 2 ? -size / 2 : size / 2);
    const [tip, tail] = [add(at, ahead), add(at, scale(ahead, -1))];
    return [-2, 2].map((side): Segment => [add(tail, scale(leftOf(ahead), side)), tip]);
  });
}

/** Draws a kind's items, faintly while they are outside their windows of time. */
const ofKind = (
  kind: Kind,
  draw: (items: Item[], colour: string, strength: number) => ReturnType<typeof fills | typeof strokes>[],
) =>
  layer(() =>
    [false, true].flatMap((dormant) => {
      const items = itemsOf(kind).filter((item) => isDormant(item) === dormant);
      return items.length > 0 ? draw(items, palette.value.kinds[kind], dormant ? 0.28 : 1) : [];
    }),
  );

const zones = (kind: Kind, opacity: number) =>
  ofKind(kind, (items, colour, strength) => {
    const polygons = items.flatMap((item) => item.polygons);
    const queues = items.flatMap((item) => [...segmentsOf(item.line), ...chevrons(item.line, 0.22)]);
    return [
      fills([{ polygons, colour, opacity: opacity * strength }], ORDER.marks),
      strokes([...edgesOf(polygons), ...queues], colour, 1.5, ORDER.marks + 1, strength),
    ];
  });

export const elementLayers = () => [
  // A tint, since an edge would look like a wall, and only until the people have set off.
  ofKind("crowd", (items, colour) =>
    hasSetOff.value
      ? []
      : [
          fills(
            [{ polygons: items.flatMap((item) => item.polygons), colour, opacity: 0.05 }],
            ORDER.field,
            ON_GROUND,
          ),
        ],
  ),
  zones("area", 0.14),
  zones("entrance", 0.14),
  zones("exit", 0.4),
  ofKind("flow_line", (items, colour, strength) => [
    fills(
      [
        {
          polygons: items.flatMap((item) => bandOf(item.line, item.width)),
          colour,
          opacity: 0.16 * strength,
        },
      ],
      ORDER.marks,
      ONLY_ONCE,
    ),
    strokes(
      items.flatMap((item) =>
        chevrons(item.line, Math.max(0.1, item.width / 5), elementOf(item, "flow_line")?.two_way),
      ),
      colour,
      2,
      ORDER.marks + 1,
      strength,
    ),
  ]),
  ofKind("barrier", (items, colour, strength) => {
    const faded = mixed(palette.value.ground, colour, strength);
    return [
      fills(
        [{ polygons: items.flatMap((item) => bandOf(item.line, item.width)), colour: faded }],
        ORDER.marks + 2,
      ),
      strokes(
        items.flatMap((item) => segmentsOf(item.line)),
        faded,
        3,
        ORDER.marks + 2,
      ),
    ];
  }),
  ofKind("route", (items, colour) => [
    strokes(
      items.flatMap(({ line }) => [
        ...segmentsOf(line),
        ...chevrons(line, Math.max(0.25, lengthOf(line) / 200), false, 14),
      ]),
      colour,
      2,
      ORDER.marks + 1,
    ),
  ]),
  ofKind("moving_obstacle", (items, colour, strength) => [
    strokes(
      items.flatMap((item) => segmentsOf(item.line)),
      colour,
      1.5,
      ORDER.marks,
      0.45 * strength,
    ),
  ]),
];

export const raisedBarriers = () =>
  ofKind("barrier", (items, colour, strength) => {
    const all = items
      .flatMap((item) => bandOf(item.line, item.width))
      .map((polygon) => ({ polygon, height: BARRIER_HEIGHT }));
    return strength < 1 ? [] : [blocks(all, mixed(colour, "#ffffff", 0.25), colour, ORDER.raised)];
  });
