import { describe, expect, test } from "vitest";
import { circle, distanceTo, simplified, stations } from "./line";
import { brushed } from "./outline";
import { roundStep, type Point } from "./point";
import { areaOf, container, contains, insidePoint } from "./polygon";
import { polygonsOf, shapeOf } from "./shape";

const RING = "polygon((0 0,10 0,10 10,0 10,0 0),(2 2,8 2,8 8,2 8,2 2))";

describe("shapes", () => {
  test("a hole is no part of its polygon", () => {
    const [polygon = []] = polygonsOf(RING);
    expect(areaOf([polygon])).toBe(64);
    expect([contains(polygon, [1, 5]), contains(polygon, [5, 5])]).toEqual([true, false]);
    expect(contains(polygon, insidePoint(polygon))).toBe(true);
  });

  test("a polygon that is prepared for many points gives the same answers", () => {
    const polygon = [circle([0, 0], 5, 200), circle([1, 1], 2, 50)];
    const points = Array.from({ length: 500 }, (_, at): Point => [
      ((at * 7.31) % 12) - 6,
      ((at * 3.77) % 12) - 6,
    ]);
    const inside = points.filter(container(polygon));
    expect(inside.length).toBeGreaterThan(100);
    expect(inside).toEqual(points.filter((point) => contains(polygon, point)));
  });

  test("heights, prefixes, points and empty parts are passed over", () => {
    const text = `SRID=4326;GEOMETRYCOLLECTION Z (POINT Z (1 2 3), POLYGON EMPTY, LINESTRING Z (0 0 1, 1e1 0 1, 10 5 1),
      MULTIPOLYGON Z (((0 0 1, 1 0 1, 0 -1 1, 0 0 1)), ( (5 5 0, 6 5 0, 5 6 0, 5 5 0))))`;
    expect(polygonsOf(text).map((polygon) => polygon.map((ring) => ring.join(" ")))).toEqual([
      ["0,0 10,0"],
      ["10,0 10,5"],
      ["0,0 1,0 0,-1"],
      ["5,5 6,5 5,6"],
    ]);
  });

  test.each([RING, `GEOMETRYCOLLECTION (${RING}, LINESTRING (0 0, 3 4))`, "POLYGON ((0 0, 1 0, 0 1, 0 0))"])(
    "%s is written as it was read",
    (text) => expect(polygonsOf(shapeOf(polygonsOf(text)))).toEqual(polygonsOf(text)),
  );
});

describe("strokes", () => {
  const wave = Array.from({ length: 300 }, (_, step): Point => [step / 10, Math.sin(step / 15)]);

  test("a simplified stroke keeps its ends and stays within the tolerance", () => {
    const line = simplified(wave, 0.05);
    expect([line[0], line.at(-1)]).toEqual([wave[0], wave.at(-1)]);
    expect(line.length).toBeLessThan(40);
    expect(Math.max(...wave.map((point) => distanceTo(line, point)))).toBeLessThanOrEqual(0.05);
  });

  test("a brush that goes back over its stroke covers the ground once", () => {
    expect(
      areaOf(
        brushed(
          [
            [0, 0],
            [10, 0],
            [3, 0],
          ],
          2,
        ),
      ),
    ).toBeCloseTo(20 + Math.PI, 0);
  });

  test("stations keep their spacing round a corner", () => {
    expect(
      stations(
        [
          [0, 0],
          [4, 0],
          [4, 4],
        ],
        2,
      ).map(({ at }) => at),
    ).toEqual([
      [1, 0],
      [3, 0],
      [4, 1],
      [4, 3],
    ]);
  });
});

test("round steps are 1, 2 and 5 times a power of ten", () => {
  expect([0.13, 1, 4.9, 70].map(roundStep)).toEqual([0.1, 1, 2, 50]);
});
