import { effect } from "@preact/signals";
import type { Connection } from "../connection.ts";
import type { OpenText } from "./open-text.ts";

const CHECK_DELAY_MS = 250;

/** Keeps the host's copy of an open file up to date, and its problems fresh. */
export class TextSync {
  private readonly connection: Connection;
  private readonly open: OpenText;
  private readonly stop: () => void;
  private timer: number | undefined;

  constructor(connection: Connection, open: OpenText) {
    this.connection = connection;
    this.open = open;
    this.stop = effect(() => {
      if (!connection.connected.value) return;
      connection.host.updateText(open.id, open.info);
      this.checkSoon();
    });
  }

  checkSoon(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.check(), CHECK_DELAY_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.stop();
  }

  private async check(): Promise<void> {
    const { connection, open, timer } = this;
    const found = await connection.host.checkText(open.id).catch((error: Error) => {
      const message = `The file could not be checked: ${error.message}`;
      return connection.connected.value ? [{ code: "internal", severity: "warning", message } as const] : undefined;
    });
    // An answer about older text would put its marks in the wrong places.
    if (timer === this.timer && found !== undefined) open.diagnostics.value = found;
  }
}
