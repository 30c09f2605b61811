// What a user does to the page, and what the page then holds.
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import type { Clock, Saved, ServerMessage } from "../src/generated/protocol";
import type { Scene } from "../src/generated/scene";
import { Server } from "./server";

type Xy = [number, number];

declare global {
  interface Window {
    studio: {
      toScreen(point: Xy): Xy;
      people(): Xy[];
      heights(): number[];
      ties(): number;
      scene(): Scene;
      clock(): Clock | null;
      scriptMilliseconds: number[];
    };
  }
}

export const box = (left: number, bottom: number, right: number, top: number) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

/** A stream along the middle of a hall, with a kiosk off its way. */
export const HALL = {
  floors: [{ id: "ground", walkable: [box(0, 0, 30, 20)] }],
  exits: [{ id: "east", shape: box(28, 8, 30, 12) }],
  entrances: [{ id: "west", shape: box(0, 8, 2, 12), rate: 2 }],
  areas: [{ id: "kiosk", shape: box(8, 15, 12, 19), dwell: 5 }],
};

export class Studio {
  /** The latest answer to saving. */
  saved?: Saved;

  constructor(readonly page: Page) {
    page.on("websocket", (socket) =>
      socket.on("framereceived", ({ payload }) => {
        const message = typeof payload === "string" ? (JSON.parse(payload) as ServerMessage) : null;
        if (message?.type === "saved") this.saved = message;
      }),
    );
  }

  scene = () => this.page.evaluate(() => window.studio.scene());
  clock = () => this.page.evaluate(() => window.studio.clock());
  people = () => this.page.evaluate(() => window.studio.people());
  time = async () => (await this.clock())?.time ?? 0;
  barriers = async () => (await this.scene()).barriers?.length ?? 0;

  async open(address: string) {
    await this.page.goto(address);
    await expect.poll(async () => (await this.people()).length).toBeGreaterThan(0);
  }

  press(name: string, within: Page | Locator = this.page) {
    return within.getByRole("button", { name, exact: true }).click();
  }

  takeTool(name: string) {
    return this.press(name, this.page.getByRole("toolbar", { name: "Tools" }));
  }

  async pause() {
    await this.press("Pause");
    await expect.poll(async () => (await this.clock())?.playing).toBe(false);
  }

  async hurry() {
    await this.page.getByRole("combobox", { name: "Speed" }).selectOption("10");
  }

  /** Waits for simulated seconds to pass. */
  async watch(seconds: number) {
    await expect.poll(this.time).toBeGreaterThan((await this.time()) + seconds);
  }

  async click(point: Xy) {
    await this.page.mouse.click(...(await this.pixel(point)));
  }

  async dragPixels(from: Xy, to: Xy) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 4 });
    await this.page.mouse.up();
  }

  async drag(from: Xy, to: Xy) {
    await this.dragPixels(await this.pixel(from), await this.pixel(to));
  }

  async hover(point: Xy) {
    await this.page.mouse.move(...(await this.pixel(point)));
  }

  /** Types into a field, and leaves it. */
  async enter(label: string, text: string) {
    const field = this.page.getByRole("textbox", { name: label, exact: true });
    await field.fill(text);
    await field.press("Enter");
  }

  /** Across the stream in the hall, leaving a way round at the bottom. */
  async drawBarrier() {
    await this.takeTool("Barrier");
    await this.drag([15, 5], [15, 18]);
    await expect.poll(this.barriers).toBe(1);
  }

  private pixel(point: Xy) {
    return this.page.evaluate((point) => window.studio.toScreen(point), point);
  }
}

/** The pixel half-way up an element, and a share of the way across it. */
export async function pixelOf(element: Locator, share = 0.5): Promise<Xy> {
  await expect(element).toBeVisible();
  const { x = 0, y = 0, width = 0, height = 0 } = (await element.boundingBox()) ?? {};
  return [x + share * width, y + height / 2];
}

export const test = base.extend<{ server: Server; studio: Studio; hall: Studio }>({
  // Playwright reads a fixture's needs from this pattern.
  // eslint-disable-next-line no-empty-pattern
  async server({}, use) {
    const server = new Server();
    await use(server);
    await server.dispose();
  },

  /** Fails a test in which the page throws, breaks its policy or reaches for another host. */
  async studio({ page }, use) {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (line) => /Content.Security.Policy|THREE\./.test(line.text()) && faults.push(line.text()),
    );
    page.on(
      "request",
      (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()),
    );
    await use(new Studio(page));
    expect(faults).toEqual([]);
  },

  async hall({ server, studio }, use) {
    server.write("hall.json", HALL);
    await studio.open(await server.start("hall.json"));
    await use(studio);
  },
});
