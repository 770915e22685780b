import type { OutputChunk } from "../../common/protocol/run.ts";

const FLUSH_MS = 40;
/** The most that one flush passes on. A flood loses its middle, never its end. */
const MOST_CHARACTERS = 128 * 1024;

/** Gathers a program's output into batches of bounded size and rate, so a flood cannot swamp the window. */
export class OutputBuffer {
  private readonly send: (chunks: OutputChunk[]) => void;
  private chunks: OutputChunk[] = [];
  private size = 0;
  private skipped = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(send: (chunks: OutputChunk[]) => void) {
    this.send = send;
  }

  add(stream: OutputChunk["stream"], text: string): void {
    const last = this.chunks.at(-1);
    if (last?.stream === stream) this.chunks[this.chunks.length - 1] = { stream, text: last.text + text };
    else this.chunks.push({ stream, text });
    this.size += text.length;
    if (this.size > 2 * MOST_CHARACTERS) this.trim();
    if (!this.timer) this.tick();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.trim();
    const notice: OutputChunk[] =
      this.skipped > 0 ? [{ stream: "info", text: `… ${this.skipped.toLocaleString("en")} characters skipped\n` }] : [];
    if (this.chunks.length > 0) this.send([...notice, ...this.chunks]);
    [this.chunks, this.size, this.skipped] = [[], 0, 0];
  }

  /** The first output goes at once; what follows closely waits for the next tick. */
  private tick(): void {
    const busy = this.chunks.length > 0;
    this.flush();
    if (busy) this.timer = setTimeout(() => this.tick(), FLUSH_MS);
  }

  private trim(): void {
    for (let first = this.chunks[0]; first && this.size > MOST_CHARACTERS; first = this.chunks[0]) {
      const excess = this.size - MOST_CHARACTERS;
      const cut = Math.min(first.text.length, first.text.indexOf("\n", excess) + 1 || excess);
      if (cut === first.text.length) this.chunks.shift();
      else this.chunks[0] = { stream: first.stream, text: first.text.slice(cut) };
      this.size -= cut;
      this.skipped += cut;
    }
  }
}
