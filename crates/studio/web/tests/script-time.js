// For the benchmark: prints the milliseconds that the page's own script takes in each of so many frames.
// Usage: node tests/script-time.js ADDRESS FRAMES
import { chromium } from "@playwright/test";
import { launchOptions } from "./browser.js";

const [address = "", frames] = process.argv.slice(2);
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(500_000);
  // Without a GPU, drawing would take seconds a frame, and a frame would be charged with all messages of that time.
  await page.addInitScript(() => {
    const names = ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"];
    for (const name of names) Object.assign(WebGL2RenderingContext.prototype, { [name]() {} });
  });
  await page.goto(address);
  // The first frames also build the scene and compile the shaders.
  await page.waitForFunction(
    () => window.studio?.scriptMilliseconds.length > 5 && window.studio.people().length > 0,
  );
  await page.evaluate(() => (window.studio.scriptMilliseconds.length = 0));
  await page.waitForFunction((count) => window.studio.scriptMilliseconds.length >= count, Number(frames));
  console.log(JSON.stringify(await page.evaluate(() => window.studio.scriptMilliseconds)));
} finally {
  await browser.close();
}
