import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./studio";

test("stairs are drawn to a new floor, and people climb them to its exit", async ({ hall, page }) => {
  const floors = page.getByTestId("floors");
  await hall.takeTool("Stairs");
  await hall.drag([6, 4], [12, 4]);
  await expect
    .poll(async () => (await hall.scene()).connections)
    .toMatchObject([{ from: "ground", to: "floor 1" }]);
  await hall.takeTool("Erase");
  await hall.click([29, 10]);
  await page.keyboard.press("ArrowUp");
  await hall.takeTool("Exit");
  await hall.drag([24, 2], [27, 6]);
  await expect.poll(async () => (await hall.scene()).exits).toMatchObject([{ floor: "floor 1" }]);
  await hall.takeTool("Lift");
  await hall.drag([22, 15], [25, 18]);
  await expect
    .poll(async () => (await hall.scene()).lifts)
    .toMatchObject([{ floors: ["ground", "floor 1"] }]);

  await hall.press("Change", floors);
  await hall.enter("Height", "4");
  await hall.enter("Floor name", "gallery");
  await hall.hurry();
  await expect(floors.getByRole("button", { name: "gallery" }).getByTestId("head-count")).toHaveText(
    /^[1-9]/,
  );
  await hall.press("3D");
  const storeys = async () => {
    const heights = await page.evaluate(() => window.studio.heights());
    return [heights.includes(-4), heights.some((height) => height > -4 && height < 0), heights.includes(0)];
  };
  await expect.poll(storeys).toEqual([true, true, true]);

  await hall.press("Remove this floor");
  await hall.press("Remove", page.getByRole("dialog"));
  await expect.poll(async () => Object.keys(await hall.scene())).not.toContain("connections");
  await hall.press("Undo");
  await expect.poll(async () => (await hall.scene()).connections).toMatchObject([{ to: "gallery" }]);
});

test("people follow a route that is drawn from their entrance, until it is erased", async ({ hall }) => {
  await hall.takeTool("Route");
  await hall.click([1, 10]);
  await hall.click([15, 2]);
  await hall.click([26, 9]);
  await hall.press("Finish");
  await expect.poll(async () => (await hall.scene()).entrances).toMatchObject([{ route: "route 1" }]);
  await hall.hurry();
  await expect.poll(async () => (await hall.people()).some(([, y]) => y < 5)).toBe(true);
  await hall.press("Delete");
  await expect.poll(async () => (await hall.scene()).entrances?.[0]).not.toHaveProperty("route");
});

test("the probe prices a path by the profile that is edited, and the moment is exported", async ({
  hall,
  page,
}) => {
  const figure = async (name: string) => Number(await page.getByTestId(`probe-${name}`).textContent());
  await hall.pause();
  await hall.takeTool("Region");
  await hall.drag([14, -1], [18, 21]);
  await hall.takeTool("Path probe");
  await hall.drag([5, 4], [22, 4]);
  await expect.poll(() => figure("length")).toBeCloseTo(17, 0);
  await hall.drag([22, 4], [25, 4]);
  await expect.poll(() => figure("cost")).toBeCloseTo(28, 0);

  await hall.press("Profiles panel");
  await hall.press("Add a profile like this one");
  await hall.enter("Profile name", "gardener");
  await expect(page.getByRole("combobox", { name: "Profile to change" })).toHaveValue("gardener");
  await page.getByTestId("probe").getByRole("combobox", { name: "Profile" }).selectOption("gardener");
  await hall.enter("Cost of lawn", "2");
  await expect.poll(() => figure("cost")).toBeCloseTo(24, 0);

  await page.keyboard.press("Shift+V");
  await hall.hover([10, 10]);
  await expect(page.getByLabel("Legend")).toContainText("600 m² seen");

  await hall.press("File menu");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    hall.press("Export this moment as SVG"),
  ]);
  expect(download.suggestedFilename()).toBe("hall.svg");
  expect(readFileSync(await download.path(), "utf8")).toContain("<svg");
});
