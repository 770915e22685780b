import { signal } from "@preact/signals";
import type { OutputChunk } from "../../common/protocol/run.ts";

/** Some whole lines. Only the last block of a log ever changes, so the others are never laid out again. */
export interface OutputBlock {
  readonly key: number;
  readonly chunks: readonly OutputChunk[];
  readonly lines: number;
  readonly characters: number;
}

const BLOCK = { lines: 100, characters: 10_000 };
const MOST_BLOCKS = 50;
const ESCAPE = String.fromCharCode(27);
const TERMINAL_CODES = new RegExp(`${ESCAPE}\\[[0-?]*[ -/]*[@-~]|\\r(?=\\n)`, "g");

/** A program's recent output: about its last 5,000 lines. */
export class OutputLog {
  readonly blocks = signal<readonly OutputBlock[]>([]);
  readonly trimmed = signal(false);
  private pending: OutputBlock[] = [];
  private keys = 0;
  private timer: number | undefined;
  private shownAt = 0;

  get endsLine(): boolean {
    return this.pending.at(-1)?.chunks.at(-1)?.text.endsWith("\n") ?? true;
  }

  clear(): void {
    this.pending = [];
    this.blocks.value = [];
    this.trimmed.value = false;
  }

  add({ stream, text }: OutputChunk): void {
    const clean = text.replace(TERMINAL_CODES, "");
    for (let start = 0; start < clean.length; ) {
      const last = this.pending.at(-1);
      const isOpen =
        last &&
        last.lines < BLOCK.lines &&
        (last.characters < BLOCK.characters || (!this.endsLine && last.characters < 2 * BLOCK.characters));
      const block = (isOpen && this.pending.pop()) || { key: ++this.keys, chunks: [], lines: 0, characters: 0 };
      let [end, lines] = [start, block.lines];
      while (end < clean.length && lines < BLOCK.lines && end - start < BLOCK.characters) {
        const newline = clean.indexOf("\n", end);
        end = Math.min(newline < 0 ? clean.length : newline + 1, end + BLOCK.characters);
        if (clean[end - 1] === "\n") lines++;
      }
      const joined = block.chunks.at(-1)?.stream === stream ? block.chunks.at(-1) : undefined;
      const chunks = [
        ...block.chunks.slice(0, joined ? -1 : undefined),
        { stream, text: (joined?.text ?? "") + clean.slice(start, end) },
      ];
      this.pending.push({ key: block.key, chunks, lines, characters: block.characters + end - start });
      start = end;
    }
    const flooded = this.pending.splice(0, this.pending.length - MOST_BLOCKS).length > 0;
    if (flooded) this.trimmed.value = true;
    this.timer ??= window.setTimeout(() => this.show(), this.shownAt + (flooded ? 200 : 30) - performance.now());
  }

  private show(): void {
    [this.timer, this.shownAt] = [undefined, performance.now()];
    this.blocks.value = [...this.pending];
  }
}
