import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser.js";

export default defineConfig({
  testDir: "tests",
  forbidOnly: true,
  // Drawing without a GPU takes all the cores there are.
  workers: 1,
  // Only a hang should reach these.
  timeout: 240_000,
  expect: { timeout: 60_000 },
  reporter: "list",
  use: { viewport: { width: 1000, height: 680 }, screenshot: "only-on-failure", launchOptions },
});
