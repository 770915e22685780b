import type { OutputChunk } from "../../common/protocol/run.ts";

/** The least time between two batches. */
const PAUSE_MS = 8;
/** With this much waiting, the program has to wait too. */
const MOST_CHARACTERS = 64 * 1024;

/** If it gives a promise, the next batch waits for that. */
export type OutputReader = (chunks: OutputChunk[]) => unknown;

/** Passes a program's output on in batches, no faster than they are taken, so a flood fills nobody's memory. */
export class OutputBuffer {
  private readonly send: OutputReader;
  private readonly setFull: (isFull: boolean) => void;
  private chunks: OutputChunk[] = [];
  private size = 0;
  private isSending = false;

  constructor(send: OutputReader, setFull: (isFull: boolean) => void) {
    this.send = send;
    this.setFull = setFull;
  }

  add({ stream, text }: OutputChunk): void {
    if (!text) return;
    const last = this.chunks.at(-1);
    if (last?.stream === stream) this.chunks[this.chunks.length - 1] = { stream, text: last.text + text };
    else this.chunks.push({ stream, text });
    this.size += text.length;
    if (this.size >= MOST_CHARACTERS) this.setFull(true);
    if (!this.isSending) void this.sendAll();
  }

  /** Sends what waits, without waiting for the batch before. */
  async flush(): Promise<void> {
    const { chunks, size } = this;
    [this.chunks, this.size] = [[], 0];
    if (size >= MOST_CHARACTERS) this.setFull(false);
    // A reader that has gone must not hold the program up.
    if (size > 0) await Promise.resolve(this.send(chunks)).catch(() => undefined);
  }

  /** The first output goes at once; what follows closely is gathered. */
  private async sendAll(): Promise<void> {
    this.isSending = true;
    while (this.size > 0) await Promise.all([this.flush(), new Promise((resolve) => setTimeout(resolve, PAUSE_MS))]);
    this.isSending = false;
  }
}
