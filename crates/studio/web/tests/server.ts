// The real binary, at work in a folder of its own.
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const BINARY = resolve(
  process.env.CROWDSMITH ?? fileURLToPath(new URL("../../../../target/debug/crowdsmith", import.meta.url)),
);
/** A built page to try in place of the binary's own. */
const PAGE = process.env.CROWDSMITH_PAGE ? ["--page", resolve(process.env.CROWDSMITH_PAGE)] : [];

export class Server {
  readonly root = mkdtempSync(join(tmpdir(), "crowdsmith-studio-"));
  readonly folder = join(this.root, "scenes");
  private child?: ChildProcess;

  constructor() {
    mkdirSync(this.folder);
  }

  /** Resolves to the address that it prints. */
  async start(...files: string[]): Promise<string> {
    const child = spawn(BINARY, ["studio", "--no-open", ...PAGE, ...files], {
      cwd: this.folder,
      env: { ...process.env, XDG_STATE_HOME: join(this.root, "state") },
      stdio: ["ignore", "pipe", "inherit"],
    });
    await once(child, "spawn");
    this.child = child;
    for await (const line of createInterface(child.stdout)) {
      const address = /http:\S+/.exec(line)?.[0];
      if (address) return address;
    }
    throw new Error("the studio ended without an address");
  }

  async kill() {
    if (this.child?.kill("SIGKILL")) await once(this.child, "exit");
  }

  async dispose() {
    await this.kill();
    rmSync(this.root, { recursive: true, force: true });
  }

  write(name: string, content: unknown) {
    writeFileSync(join(this.folder, name), JSON.stringify(content));
  }

  read(name: string): Record<string, unknown> {
    return JSON.parse(readFileSync(join(this.folder, name), "utf8"));
  }

  /** The text of the unsaved work that is on disk. */
  autosaved(): string {
    const state = join(this.root, "state");
    const files = readdirSync(state, { recursive: true, encoding: "utf8" });
    const work = files.find((file) => basename(file) === "work.json");
    return work ? readFileSync(join(state, work), "utf8") : "";
  }

  /** The hash with which `crowdsmith run` reaches a time. */
  replay(name: string, seconds: number): unknown {
    const flags = ["--quiet", "--out", "out", "--trajectories", "none", "--duration", String(seconds)];
    execFileSync(BINARY, ["run", name, ...flags], { cwd: this.folder });
    return this.read("out/summary.json").state_hash;
  }
}
