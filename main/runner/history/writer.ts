import { appendFileSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describeFileError } from "../../platform/file-error.ts";
import { removeFile } from "../../platform/remove.ts";
import { historyFiles, newFileName } from "./files.ts";

/** So that making room forgets only a small part. */
const FEWEST_FILES = 16;
const LARGEST_FILE = 8 * 1024 * 1024;
const LARGEST_BATCH = 256 * 1024;

// A program may replace this with a fake clock.
const soon = setImmediate;

/**
 * Appends lines to a folder's files, and removes the oldest files to stay within a size. No file is ever rewritten,
 * or continued by another process, so a kill can spoil only a last line.
 */
export class HistoryWriter {
  /** In bytes. No line may be longer. */
  readonly fileSize: number;
  private readonly folder: string;
  private readonly limit: number;
  private file: string | undefined;
  /** The size that the file has once the batch is in it. */
  private size = 0;
  private batch = "";
  private isFailing = false;

  /** Throws if the folder cannot be made. */
  constructor(folder: string, limit: number) {
    this.folder = folder;
    this.limit = limit;
    this.fileSize = Math.min(LARGEST_FILE, Math.floor(limit / FEWEST_FILES));
    this.makeRoom();
  }

  /** The lines of one turn of the event loop are written together. */
  add(line: string): void {
    const bytes = Buffer.byteLength(line) + 1;
    if (this.size + bytes > this.fileSize) {
      this.flush();
      [this.file, this.size] = [undefined, 0];
    }
    if (this.batch === "") soon(() => this.flush());
    this.batch += `${line}\n`;
    this.size += bytes;
    if (this.batch.length > LARGEST_BATCH) this.flush();
  }

  /** Never throws: a full disk must not stop the service. */
  flush(): void {
    const { batch } = this;
    if (batch === "") return;
    this.batch = "";
    try {
      if (this.file === undefined) this.makeRoom();
      this.file ??= join(this.folder, newFileName());
      appendFileSync(this.file, batch, { mode: 0o600 });
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) console.error(`Runs are not being kept in ${this.folder}: ${describeFileError(error)}.`);
      // The file may end in half a line.
      [this.isFailing, this.file, this.size] = [true, undefined, 0];
    }
  }

  /** Leaves room for one whole file. */
  private makeRoom(): void {
    mkdirSync(this.folder, { recursive: true });
    let total = this.fileSize;
    for (const name of historyFiles(this.folder).reverse()) {
      const path = join(this.folder, name);
      total += statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (total > this.limit) removeFile(path);
    }
  }
}
