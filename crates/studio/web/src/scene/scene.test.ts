import { expect, test } from "vitest";
import type { MovingObstacle, Point, Scene, Storyboard } from "../generated/scene";
import { sharing } from "./equal";
import { elementItem, shapeItems } from "./item";
import { legsOf } from "./journeys";
import { poseOf } from "./moving";
import { removal } from "./removal";
import { isActive, timeLabel, withSpan } from "./time";

const shape: Point[] = [
  [0, 0],
  [1, 0],
  [0, 1],
];
const trip: Storyboard = {
  id: "trip",
  from: "gate",
  via: ["shop", { shortest_queue: ["shop", "bar"] }],
  to: "east",
};
const scene: Scene = {
  floors: [{ id: "ground", walkable: [shape], obstacles: [shape, shape, shape] }],
  entrances: [{ id: "gate", shape, rate: 1, to: { east: 1, west: 2 } }],
  storyboards: [trip],
};

test("erasing an exit and an area takes them out of whatever names them", () => {
  const edits = removal(scene, [
    elementItem("exit", { id: "east", shape }),
    elementItem("area", { id: "shop", shape }),
  ]);
  expect(edits).toEqual([
    { replace: { entrance: { id: "gate", shape, rate: 1, to: { west: 2 } } } },
    { replace: { storyboard: { id: "trip", from: "gate", via: [{ shortest_queue: ["bar"] }] } } },
    { remove: { kind: "exit", id: "east" } },
    { remove: { kind: "area", id: "shop" } },
  ]);
});

test("an entrance's storyboards go with it", () => {
  expect(removal(scene, [elementItem("entrance", { id: "gate" })])).toContainEqual({
    remove: { kind: "storyboard", id: "trip" },
  });
});

test("obstacles are removed from the last to the first", () => {
  const edits = removal(scene, shapeItems(scene.floors[0], "obstacle"));
  expect(edits.map((edit) => edit.remove_shape?.index)).toEqual([2, 1, 0]);
});

test("the ways of a branch join again at the next stop", () => {
  const via = [{ branch: [{ share: 1, via: ["bar"] }, { share: 1 }] }];
  expect(legsOf({ id: "trip", from: "gate", via }, "gate", "east").map(String)).toEqual([
    "gate,area:bar",
    "area:bar,exit:east",
    "gate,exit:east",
  ]);
});

test("clock times count from the scene's start, and stay as written unless they are moved", () => {
  const clock = { start: "07:30" };
  expect([59, 60, 119.9, 120].map((now) => isActive(clock, [["07:31", "07:32"]], now))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(withSpan(clock, [["07:31", "07:32"]], 0, [60, Infinity])).toEqual([["07:31", null]]);
  expect([timeLabel(clock, 61), timeLabel(null, 61), timeLabel(null, 3661)]).toEqual([
    "07:31:01",
    "1:01",
    "1:01:01",
  ]);
});

test("a moving obstacle faces the way it came at a halt, and repeats if asked", () => {
  const bus: MovingObstacle = {
    id: "bus",
    length: 4,
    width: 2,
    path: [
      [10, 0, 0],
      [20, 0, 10],
      [30, 0, 10],
    ],
  };
  expect([poseOf({}, bus, 9), poseOf({}, bus, 31)]).toEqual([undefined, undefined]);
  expect(poseOf({}, bus, 25)).toEqual({ centre: [0, 10], heading: [0, 1] });
  expect(poseOf({}, { ...bus, repeat: true }, 35)?.centre).toEqual([0, 5]);
});

test("a new scene keeps the old one's lists where they are unchanged", () => {
  const next = sharing(scene, { ...structuredClone(scene), storyboards: [] });
  expect(next.floors).toBe(scene.floors);
  expect(next.storyboards).toEqual([]);
});
