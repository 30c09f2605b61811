import { expect, test } from "vitest";
import type { Point, Scene } from "../generated/scene";
import { footprint, runOf, treadsOf } from "../geometry/flight";
import { areaOf } from "../geometry/polygon";
import { floorRemoval, levelsOf } from "./floors";
import { ancestorsOf, profileRemoval } from "./profiles";

const bent: Point[] = [
  [0, 0],
  [4, 0],
  [4, 7],
];

const scene: Scene = {
  floors: [
    { id: "ground", walkable: [] },
    { id: "cellar", height: -4, walkable: [] },
    { id: "roof", walkable: [] },
  ],
  connections: [{ id: "down", from: "ground", to: "cellar", line: bent }],
  lifts: [{ id: "lift", shape: bent, floors: ["ground", "cellar", "roof"] }],
  exits: [{ id: "door", shape: bent }],
  profiles: [{ id: "adult" }, { id: "old", base: "design_adult" }, { id: "frail", base: "old" }],
  crowds: [{ id: "guests", floor: "roof", to: "door", profile: { old: 1, frail: 2 } }],
};

test("a bend is a level landing, and the treads cover the flight", () => {
  const treads = treadsOf(bent, 2, 9);
  expect(runOf(bent, 2)).toBeCloseTo(9);
  expect(areaOf([[footprint(bent, 2)]])).toBeCloseTo(22);
  expect(areaOf(treads.map(({ near, far }) => [[near[0], far[0], far[1], near[1]]]))).toBeCloseTo(22);
  expect(treads.map(({ shares }) => Math.round(9 * shares[1]))).toEqual([1, 2, 3, 3, 3, 4, 5, 6, 7, 8, 9]);
});

test("floors are stacked by height, whatever their order in the file", () => {
  expect(levelsOf(scene.floors).map(({ id, height }) => [id, height])).toEqual([
    ["cellar", -4],
    ["ground", 0],
    ["roof", 6],
  ]);
});

test("a floor goes with what is on it, and the others keep their heights and their lift", () => {
  expect(floorRemoval(scene, "ground")).toMatchObject([
    { replace: { crowd: { id: "guests", to: undefined } } },
    { remove: { kind: "exit" } },
    { remove: { kind: "connection" } },
    { replace: { lift: { floors: ["cellar", "roof"] } } },
    { replace: { floor: { id: "roof", height: 6 } } },
    { remove: { kind: "floor", id: "ground" } },
  ]);
});

test("a profile that is removed hands its base to its heirs, and leaves its mixes", () => {
  expect(ancestorsOf(scene, { id: "frail", base: "old" }).map(({ id }) => id)).toEqual(["old", "adult"]);
  expect(profileRemoval(scene, { id: "old", base: "design_adult" })).toMatchObject([
    { replace: { profile: { id: "frail", base: "design_adult" } } },
    { replace: { crowd: { profile: { frail: 2 } } } },
    { remove: { kind: "profile", id: "old" } },
  ]);
});
