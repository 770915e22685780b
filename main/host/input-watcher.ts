import { stat } from "node:fs/promises";

const POLL_MS = 1000;

/** Tells when a file or a folder that a check has read changes. Polling survives a checkout that replaces it. */
export class InputWatcher {
  private timer: NodeJS.Timeout | undefined;
  private round = 0;

  /** Replaces what was watched. `onChange` is called at most once, for a change after `since`. */
  watch(paths: readonly string[], since: number, onChange: () => void): void {
    this.stop();
    const { round } = this;
    let present: number | undefined;
    const look = async (): Promise<void> => {
      const times = await Promise.all(paths.map(async (path) => (await stat(path).catch(() => undefined))?.ctimeMs));
      if (round !== this.round) return;
      const now = times.filter((time) => time !== undefined);
      // A time in the future is another machine's clock, and no change.
      if (now.some((time) => time >= since && time <= Date.now()) || now.length !== (present ?? now.length))
        return onChange();
      present = now.length;
      this.timer = setTimeout(look, POLL_MS).unref();
    };
    if (paths.length > 0) this.timer = setTimeout(look, POLL_MS).unref();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.round++;
  }
}
