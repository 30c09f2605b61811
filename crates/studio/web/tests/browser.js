import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const installed = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** The system's Chromium, which may draw without a GPU. */
export const launchOptions = {
  executablePath: process.env.CHROMIUM ?? installed,
  args: ["--enable-unsafe-swiftshader", "--disable-quic"],
};
