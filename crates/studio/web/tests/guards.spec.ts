import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { HALL, test } from "./studio";

function connects(address: string): Promise<boolean> {
  const socket = new WebSocket(`${address.replace("http", "ws")}socket`);
  return new Promise((resolve) => {
    socket.onmessage = () => resolve(true);
    socket.onclose = () => resolve(false);
  });
}

test("a page of another origin is refused, even with the token", async ({ page, server }) => {
  server.write("hall.json", HALL);
  const address = await server.start("hall.json");
  const stranger = createServer((_, response) => response.end()).listen(0, "127.0.0.1");
  await once(stranger, "listening");
  await page.goto(`http://127.0.0.1:${(stranger.address() as AddressInfo).port}/`);
  stranger.close();
  expect(await page.evaluate(connects, address)).toBe(false);

  const upload = { method: "POST", mode: "no-cors", body: JSON.stringify({ ...HALL, seed: 9 }) } as const;
  await page.evaluate(([to, upload]) => fetch(to, upload).catch(() => null), [
    `${address}upload?name=a.json`,
    upload,
  ] as const);
  expect(await (await page.request.get(`${address}download`)).json()).toEqual({ format: 1, ...HALL });
  await page.goto(address);
  expect(await page.evaluate(connects, address)).toBe(true);
});

test("nothing is served without the token", async ({ page, server }) => {
  const { origin } = new URL(await server.start("example:room"));
  for (const path of ["/", "/download", `/${"0".repeat(32)}/`])
    expect((await page.goto(origin + path))?.status()).toBe(403);
  await expect(page.getByText("token is missing")).toBeVisible();
});

test("saving outside the folder is refused", async ({ page, server, studio }) => {
  await studio.open(await server.start("example:room"));
  await studio.press("Save");
  await page.getByRole("textbox", { name: "File name" }).fill("../outside.json");
  await studio.press("Save", page.getByRole("dialog"));
  await expect(page.getByRole("alert")).toContainText("outside the scene's folder");
  expect(existsSync(join(server.root, "outside.json"))).toBe(false);
});

test("names are shown as text", async ({ page, server, studio }) => {
  const name = '<img src="x" id="planted">';
  server.write("hall.json", { ...HALL, name, entrances: [{ ...HALL.entrances[0], id: name }] });
  await studio.open(await server.start("hall.json"));
  await studio.press("Timeline");
  await expect(page.getByTestId("chip").filter({ hasText: name })).toBeVisible();
  await expect(page.locator("#planted")).toHaveCount(0);
});
