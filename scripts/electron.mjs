// Electron's binary is a download of its own, which may be missing. The app asks the same in main/desktop.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./setup.mjs";

const folder = join(root, "node_modules/electron");
const DOWNLOAD_LIMIT_MS = 180_000;
/** Offline, the download fails sooner than this, and nothing needs saying. */
const QUIET_MS = 3000;

export function hasDisplay() {
  return process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

export function findElectron() {
  const record = join(folder, "path.txt");
  const path = existsSync(record) && join(folder, "dist", readFileSync(record, "utf8"));
  return path && existsSync(path) ? path : undefined;
}

/** Never fails: `findElectron` tells whether it worked. */
export async function tryDownloadingElectron() {
  const notice = setTimeout(() => console.error("Downloading Electron…"), QUIET_MS);
  const child = spawn(process.execPath, [join(folder, "install.js")], { stdio: "ignore", timeout: DOWNLOAD_LIMIT_MS });
  await new Promise((done) => child.once("exit", done).once("error", done));
  clearTimeout(notice);
}
