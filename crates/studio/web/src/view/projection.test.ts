import { expect, test } from "vitest";
import { project, unproject, type Pose } from "./projection";

const size = { width: 1000, height: 800 };
const plan: Pose = { target: [500_000, 6_000_000], metresPerPixel: 0.1, yaw: 0, pitch: 0 };

test("the plan view is true to scale, with y up, even at map coordinates", () => {
  const { x, y } = project(plan, size, [500_040, 6_000_030]);
  expect(x).toBeCloseTo(900);
  expect(y).toBeCloseTo(100);
});

test.each([0.3, 0.9, 1.2])("at a pitch of %d, the point under a pixel is drawn at that pixel", (pitch) => {
  const pose = { ...plan, yaw: 2, pitch };
  const { x, y } = project(pose, size, unproject(pose, size, { x: 30, y: 0 }, 5), 5);
  expect(x).toBeCloseTo(30);
  expect(y).toBeCloseTo(0);
});
