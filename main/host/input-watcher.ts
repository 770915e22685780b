import { existsSync, type FSWatcher, watch } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { SOURCE_FILE } from "../workspace/file-patterns.ts";

const POLL_MS = 1000;
/** A save is often several writes. */
const SETTLE_MS = 10;
/** The system's supply of watchers is shared with all the user's other programs. */
const MOST_FOLDERS = 2000;

/**
 * Tells when a file or a folder that a check has read changes. The system's notices are quick, and polling finds what
 * they miss: on a network drive, or after a checkout has replaced a folder.
 */
export class InputWatcher {
  private timer: NodeJS.Timeout | undefined;
  private round = 0;
  private readonly folders = new Map<string, FSWatcher>();
  /** Each with whether it was there at the last look, which may be from before the check. */
  private paths: ReadonlyMap<string, boolean> = new Map();
  private noticedAt = 0;
  private tell: (() => void) | undefined;

  /** Replaces what was watched. `onChange` is called at most once, for a change after `since`. */
  watch(paths: readonly string[], since: number, onChange: () => void): void {
    this.pause();
    const { round } = this;
    this.paths = new Map(paths.map((path) => [path, this.paths.get(path) ?? existsSync(path)]));
    this.tell = (): void => {
      this.pause();
      this.timer = setTimeout(onChange, SETTLE_MS).unref();
    };
    // On Windows a watcher would keep the folders above it from being renamed.
    this.listenTo(process.platform === "win32" ? [] : [...new Set(paths.map(dirname))].slice(0, MOST_FOLDERS));
    const delayMs = Math.max(POLL_MS, paths.length);
    const look = async (): Promise<void> => {
      const times = await Promise.all(paths.map(async (path) => (await stat(path).catch(() => undefined))?.ctimeMs));
      if (round !== this.round) return;
      const before = this.paths;
      this.paths = new Map(paths.map((path, index) => [path, times[index] !== undefined]));
      // A time in the future is another machine's clock, and no change.
      const isNew = (time = 0): boolean => time >= since && time <= Date.now();
      if (times.some(isNew) || paths.some((path) => before.get(path) !== this.paths.get(path))) {
        // The folder that a watcher holds may be gone.
        this.listenTo([]);
        return this.tell?.();
      }
      this.timer = setTimeout(look, delayMs).unref();
    };
    if (this.noticedAt >= since) this.tell();
    else if (paths.length > 0) this.timer = setTimeout(look, delayMs).unref();
  }

  stop(): void {
    this.pause();
    this.listenTo([]);
  }

  private pause(): void {
    clearTimeout(this.timer);
    this.tell = undefined;
    this.round++;
  }

  private listenTo(folders: readonly string[]): void {
    const wanted = new Set(folders);
    for (const [folder, watcher] of this.folders)
      if (!wanted.has(folder) && this.folders.delete(folder)) watcher.close();
    for (const folder of folders.filter((one) => !this.folders.has(one))) {
      try {
        const watcher = watch(folder, { persistent: false }, (_, name) => this.notice(folder, name ?? ""));
        this.folders.set(
          folder,
          watcher.on("error", () => undefined),
        );
      } catch {
        // Polling is enough.
      }
    }
  }

  private notice(folder: string, name: string): void {
    if (!this.paths.has(join(folder, name)) && !(this.paths.has(folder) && SOURCE_FILE.test(name))) return;
    this.noticedAt = Date.now();
    this.tell?.();
  }
}
