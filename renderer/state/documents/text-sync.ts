import { effect } from "@preact/signals";
import type { Connection } from "../connection.ts";
import type { OpenText } from "./open-text.ts";

/** Keeps the host's copy of an open file up to date. */
export class TextSync {
  readonly dispose: () => void;

  constructor(connection: Connection, open: OpenText) {
    this.dispose = effect(() => {
      if (connection.connected.value) connection.host.updateText(open.id, open.info);
    });
  }
}
