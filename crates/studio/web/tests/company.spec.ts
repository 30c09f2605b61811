import { expect } from "@playwright/test";
import { test } from "./studio";

test("an entrance lets in pairs, who are tied, measured and named in a person's panel", async ({
  hall,
  page,
}) => {
  await hall.pause();
  await hall.click([0.2, 8.2]);
  await page.getByRole("combobox", { name: "Come in" }).selectOption("2");
  await expect.poll(async () => (await hall.scene()).entrances).toMatchObject([{ groups: 2 }]);
  await hall.press("Play");
  await hall.hurry();
  await hall.watch(30);
  await hall.pause();
  expect(await page.evaluate(() => window.studio.ties())).toBeGreaterThan(5);
  await expect(page.getByTestId("metrics")).toContainText(/Coherent\d+ %/);

  await hall.click((await hall.people()).find(([x]) => x > 6 && x < 14) ?? [0, 0]);
  await expect(page.getByText(/^with person \d+/)).toBeVisible();
});

test("a profile takes a model, its parameters and Stream", async ({ hall, page }) => {
  const adult = async () => (await hall.scene()).profiles?.[0];
  await hall.press("Profiles panel");
  const model = page.getByRole("combobox", { name: "Model" });
  await model.selectOption("orca");
  // At once, so that the first change is still on its way.
  await page.getByRole("checkbox", { name: "Goes with streams" }).click();
  await hall.enter("Time horizon", "3");
  await hall.enter("Motivation", "0.4");
  await expect
    .poll(adult)
    .toMatchObject({ model: "orca", model_parameters: { time_horizon: 3 }, stream: true, motivation: 0.4 });

  // Another model would refuse the parameters of this one.
  await model.selectOption("reynolds");
  await expect.poll(adult).toEqual({ id: "adult", model: "reynolds", stream: true, motivation: 0.4 });
});
