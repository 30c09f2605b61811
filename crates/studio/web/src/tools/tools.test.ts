import { expect, test } from "vitest";
import type { Point } from "../geometry/point";
import { elementItem } from "../scene/item";
import { handlesOf } from "./handles";
import { snapped } from "./snap";

const room = elementItem("area", {
  id: "room",
  shape: [
    [0, 0],
    [4, 0],
    [4, 3.03],
    [0, 3.03],
  ],
});
const pointer = (at: Point, keys = {}) => ({
  at,
  pixel: { x: 0, y: 0 },
  reach: 0.1,
  shift: false,
  alt: false,
  ...keys,
});

test("a point snaps to a corner before an edge, and to an edge before the grid", () => {
  const places: Point[] = [
    [3.93, 3.01],
    [2.04, 3.08],
    [2.04, 1.56],
  ];
  expect(places.map((at) => snapped(pointer(at), [room]).at)).toEqual([
    [4, 3.03],
    [2.04, 3.03],
    [2, 1.6],
  ]);
});

test("Alt turns snapping off, and Shift keeps a line level", () => {
  expect(snapped(pointer([3.93, 3.01], { alt: true }), [room]).at).toEqual([3.93, 3.01]);
  expect(snapped(pointer([6, 1.2], { shift: true }), [], [1, 1]).at).toEqual([6, 1]);
});

test("a rectangle stays one when its corner is dragged", () => {
  const corner = handlesOf(room, 1).find(({ at }) => at[0] === 4 && at[1] === 0);
  expect(corner?.moved([6, -1]).polygons).toEqual([
    [
      [
        [0, -1],
        [6, -1],
        [6, 3.03],
        [0, 3.03],
      ],
    ],
  ]);
});

test("the middle of a line makes a new corner, and its last two points cannot be removed", () => {
  const [start, middle] = handlesOf(
    elementItem("barrier", {
      id: "fence",
      line: [
        [0, 0],
        [4, 0],
      ],
    }),
    1,
  );
  expect(start?.removed).toBeUndefined();
  expect(middle?.moved([2, 1]).line).toEqual([
    [0, 0],
    [2, 1],
    [4, 0],
  ]);
});
