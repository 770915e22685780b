import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import { root } from "../setup.mjs";

/** A save or a checkout changes several files at once. */
const SETTLE_MS = 100;

async function builds(): Promise<boolean> {
  const build = spawn(process.execPath, [join(root, "scripts/build.mjs"), "main"], { stdio: "inherit" });
  const [status] = await once(build, "exit");
  return status === 0;
}

/** The host as a child process, built and started again on request. */
export class RestartingHost {
  /** Its address, once no restart is under way; `undefined` while none is running. */
  address: Promise<URL | undefined> = Promise.resolve(undefined);
  private child: ChildProcess | undefined;
  private isQueued = false;
  private readonly folder: string;
  private files: readonly string[];

  constructor(folder: string, files: readonly string[]) {
    this.folder = folder;
    this.files = files;
    process.once("exit", () => this.child?.kill());
  }

  restart(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.address = this.address.then(async (before) => {
      await delay(SETTLE_MS);
      this.isQueued = false;
      if (await builds()) return this.replace();
      console.error(`The host did not build${before ? ", so the last one goes on" : ""}. Waiting for a change.`);
      return before;
    });
  }

  private async replace(): Promise<URL | undefined> {
    const old = this.child;
    if (old?.kill()) await once(old, "exit");
    const child = spawn(process.execPath, [join(root, "dist/main/cli.js"), "open", "--no-window", ...this.files], {
      cwd: this.folder,
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.child = child;
    const lines = createInterface(child.stdout);
    const [first] = await Promise.race([once(lines, "line"), once(lines, "close")]);
    lines.on("line", console.log);
    if (!URL.canParse(first)) {
      console.error("The host did not start. Waiting for a change.");
      return undefined;
    }
    // The window brings back its own tabs.
    this.files = [];
    if (old) console.error("The host has restarted.");
    return new URL(first);
  }
}
