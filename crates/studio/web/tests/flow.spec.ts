import { expect } from "@playwright/test";
import { box, HALL, pixelOf, test } from "./studio";

/** A block that reaches past the north wall leaves 4 m open. */
const NARROWS = {
  floors: [{ id: "ground", walkable: [box(0, 0, 30, 20)], obstacles: [box(12, 4, 18, 26)] }],
  exits: [{ id: "east", shape: box(28, 0, 30, 20) }],
  entrances: [{ ...HALL.entrances[0], shape: box(0, 0, 2, 20) }],
};

test("the cut follows an obstacle while it is dragged, and nothing is edited until it is dropped", async ({
  server,
  studio,
  page,
}) => {
  server.write("narrows.json", NARROWS);
  await studio.open(await server.start("narrows.json"));
  await studio.pause();
  await page.keyboard.press("Shift+C");
  const capacity = page.getByTestId("flow-capacity");
  await expect(capacity).toHaveText("4.0");

  await studio.click([15, 12]);
  await page.mouse.down();
  await studio.hover([15, 15]);
  await expect(capacity).toHaveText("7.0");
  expect((await studio.scene()).floors[0].obstacles).toEqual(NARROWS.floors[0]?.obstacles);
  await page.keyboard.press("Escape");
  await expect(capacity).toHaveText("4.0");
});

test("an entrance is put under a plan, whose slider makes one undo step of a drag", async ({
  hall,
  page,
}) => {
  const congestion = async () => (await hall.scene()).flow_plans?.[0]?.congestion ?? 1;
  await hall.pause();
  await hall.click([0.2, 8.2]);
  await page.getByRole("combobox", { name: "Flow plan" }).selectOption("a new plan");
  await expect.poll(async () => (await hall.scene()).entrances).toMatchObject([{ flow_plan: "flow plan 1" }]);

  const slider = page.getByRole("slider", { name: "Congestion" });
  await slider.scrollIntoViewIfNeeded();
  await hall.dragPixels(await pixelOf(slider), await pixelOf(slider, 0.02));
  await expect.poll(congestion).toBe(0);
  await page.getByRole("button", { name: /^Undo/ }).click();
  await expect.poll(congestion).toBe(1);
  await expect(slider).toHaveValue("1");
});
