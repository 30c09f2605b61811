import { expect } from "@playwright/test";
import { pixelOf, test } from "./studio";

test("the first screen shows a walking crowd", async ({ server, studio }) => {
  await studio.open(await server.start());
  const first = await studio.people();
  expect(first.length).toBeGreaterThan(100);
  await expect.poll(studio.people).not.toEqual(first);
});

test("people go round a drawn barrier, and straight on after undo", async ({ hall }) => {
  const passing = async () => {
    const heights = (await hall.people()).filter(([x]) => Math.abs(x - 15) < 2).map(([, y]) => y);
    if (heights.length === 0) return "nobody";
    return heights.every((y) => y < 7) ? "round" : heights.every((y) => y > 7) ? "straight" : "both";
  };
  await hall.hurry();
  await expect.poll(passing).toBe("straight");
  await hall.drawBarrier();
  await expect.poll(passing).toBe("round");
  await hall.press("Undo");
  await expect.poll(hall.barriers).toBe(0);
  await expect.poll(passing).toBe("straight");
  await hall.press("Redo");
  await expect.poll(hall.barriers).toBe(1);
});

test("a storyboard is made by clicking its stops, and people follow it", async ({ hall }) => {
  const atKiosk = async () => (await hall.people()).filter(([x, y]) => x > 8 && x < 12 && y > 15).length;
  await hall.takeTool("Storyboard");
  expect(await atKiosk()).toBe(0);
  await hall.click([1, 10]);
  await hall.click([10, 17]);
  await hall.click([29, 10]);
  await expect
    .poll(async () => (await hall.scene()).storyboards)
    .toMatchObject([{ from: "west", via: ["kiosk"], to: "east" }]);
  await hall.hurry();
  await expect.poll(atKiosk).toBeGreaterThan(2);
});

test("a barrier is dragged onto the timeline, and its span resized", async ({ hall, page, server }) => {
  const span = async () => ((await hall.scene()).barriers?.[0]?.active?.[0] ?? []) as number[];
  await hall.pause();
  await hall.drawBarrier();
  await hall.press("Timeline");
  const chip = page.getByTestId("chip").filter({ hasText: "barrier" });
  await hall.dragPixels(await pixelOf(chip), await pixelOf(page.getByTestId("tracks"), 0.4));
  await expect.poll(span).toHaveLength(2);
  const [from = NaN, until = NaN] = await span();
  expect(from).toBeGreaterThan(0);

  const [x, y] = await pixelOf(page.getByTestId("span-end"));
  await hall.dragPixels([x, y], [x + 60, y]);
  await expect.poll(async () => (await span())[1]).toBeGreaterThan(until);
  await hall.press("Save");
  await expect.poll(() => hall.saved).toBeDefined();
  expect(server.read("hall.json")).toMatchObject({ barriers: [{ active: [[from, (await span())[1]]] }] });
  expect(server.read("hall.json")).not.toHaveProperty("edits");
});

test("scrubbing goes back to before a barrier, and on to it again", async ({ hall, page }) => {
  await hall.hurry();
  await hall.watch(15);
  await hall.pause();
  await hall.drawBarrier();
  const scrubber = page.getByTestId("scrubber");
  await hall.dragPixels(await pixelOf(scrubber, 0.1), await pixelOf(scrubber, 0.005));
  await expect.poll(hall.barriers).toBe(0);
  await hall.press("Play");
  await expect.poll(hall.barriers).toBe(1);
});

test("Space pauses after a dialogue has been closed, and does not open it again", async ({ hall, page }) => {
  await hall.press("Open");
  await expect(page.getByRole("dialog")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
  await page.keyboard.press("Space");
  await expect.poll(async () => (await hall.clock())?.playing).toBe(false);
});
