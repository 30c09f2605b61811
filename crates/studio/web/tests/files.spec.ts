import { expect } from "@playwright/test";
import { HALL, Studio, test } from "./studio";

/** A synthetic map: two streets that cross, and a house. */
const MAP = `<osm version="0.6">
  <bounds minlat="50" minlon="8" maxlat="50.001" maxlon="8.0015"/>
  <node id="1" lat="50.0005" lon="7.9999"/><node id="2" lat="50.0005" lon="8.0016"/>
  <node id="3" lat="49.9999" lon="8.0007"/><node id="4" lat="50.0011" lon="8.0007"/>
  <node id="5" lat="50.0006" lon="8.0002"/><node id="6" lat="50.0006" lon="8.0005"/>
  <node id="7" lat="50.0009" lon="8.0005"/><node id="8" lat="50.0009" lon="8.0002"/>
  <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
  <way id="2"><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/></way>
  <way id="3"><nd ref="5"/><nd ref="6"/><nd ref="7"/><nd ref="8"/><nd ref="5"/><tag k="building" v="yes"/></way>
</osm>`;

test("a dropped map opens with people walking on it", async ({ hall, page }) => {
  const dataTransfer = await page.evaluateHandle((map) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([map], "village.osm"));
    return transfer;
  }, MAP);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await expect.poll(async () => (await hall.scene()).name).toBe("village");
  await expect.poll(async () => (await hall.people()).length).toBeGreaterThan(100);
  await hall.hurry();
  await expect.poll(async () => (await hall.clock())?.arrived).toBeGreaterThan(0);
});

test("`run` replays a saved scene to the same state", async ({ hall, server }) => {
  await hall.hurry();
  await hall.watch(10);
  await hall.drawBarrier();
  await hall.watch(10);
  await hall.press("Save");
  await expect.poll(() => hall.saved).toBeDefined();
  const { time = NaN, state_hash: hash } = hall.saved ?? {};
  expect(server.read("hall.json").edits).toHaveLength(1);
  expect(server.replay("hall.json", time)).toBe(hash);
  server.write("undrawn.json", HALL);
  expect(server.replay("undrawn.json", time)).not.toBe(hash);
});

test("a file that changed on disk is overwritten only when asked", async ({ hall, page, server }) => {
  await hall.drawBarrier();
  server.write("hall.json", { ...HALL, seed: 5 });
  await hall.press("Save");
  await expect(page.getByRole("dialog")).toContainText("changed on disk");
  expect(server.read("hall.json").seed).toBe(5);
  await hall.press("Overwrite");
  await expect.poll(() => server.read("hall.json").edits).toHaveLength(1);
});

test("the open page gets its work back after the server is killed", async ({ hall, page, server }) => {
  await hall.drawBarrier();
  await expect.poll(() => server.autosaved()).toContain('"barrier"');
  await server.kill();
  await expect(page.getByTestId("connection")).toBeVisible();
  expect(await server.start("hall.json")).toBe(page.url());
  await hall.press("Keep it", page.getByRole("dialog", { name: "Unsaved work was recovered" }));
  await expect(page.getByTestId("connection")).toBeHidden();
  await hall.watch(1);
  await expect.poll(hall.barriers).toBe(1);
  expect(server.read("hall.json")).toEqual(HALL);
});

test("a reloaded page and a second tab show the same run", async ({ hall, page, context }) => {
  await hall.pause();
  await hall.drawBarrier();
  const second = new Studio(await context.newPage());
  await second.open(page.url());
  await hall.open(page.url());
  expect([await second.time(), await second.barriers()]).toEqual([await hall.time(), 1]);
  await second.press("Undo");
  await expect.poll(hall.barriers).toBe(0);
});
