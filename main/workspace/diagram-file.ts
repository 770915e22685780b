import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { access, constants, readFile, stat } from "node:fs/promises";
import writeFileAtomic from "write-file-atomic";
import type { Diagram } from "../../common/diagram/model.ts";
import { type ReadResult, readDiagram } from "../../common/diagram/read.ts";
import { LIMITS } from "../../common/diagram/schema.ts";
import { encodingOf } from "../../common/text.ts";
import { describeFileError, errorCode, FileError } from "./file-error.ts";

export interface FileText {
  readonly text: string;
  /** Identifies the bytes, so that a save can tell whether someone else has changed them. */
  readonly revision: string;
}

export function revisionOf(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

function decode(bytes: Buffer, path: string): string {
  const encoding = encodingOf(bytes);
  if (encoding !== "utf-8" || isUtf8(bytes)) return new TextDecoder(encoding).decode(bytes);
  const lines = bytes.toString("latin1").split("\n");
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
  throw new FileError(
    `Line ${line} of ${path} is not UTF-8; it may be in a legacy code page. Save the file as UTF-8.`,
    line,
  );
}

/** Reads a file no larger than a diagram may be, or throws a `FileError`. */
export async function readBytes(path: string): Promise<Buffer> {
  try {
    if ((await stat(path)).size > LIMITS.bytes) throw new FileError(`${path} is larger than the limit of 64 MiB.`);
    return await readFile(path);
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(`Cannot read ${path}: ${describeFileError(error)}.`);
  }
}

/** Reads a text file in UTF-8 or UTF-16, or throws a `FileError`. */
export async function readText(path: string): Promise<FileText> {
  const bytes = await readBytes(path);
  return { text: decode(bytes, path), revision: revisionOf(bytes) };
}

/** Reads a diagram; a file that cannot be read gives a `bad-file` diagnostic. */
export async function loadDiagram(path: string): Promise<ReadResult> {
  try {
    return readDiagram((await readText(path)).text);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const { message, line } = error;
    return { diagnostics: [{ code: "bad-file", severity: "error", message, ...(line && { line, column: 1 }) }] };
  }
}

/** Replaces a file whole or not at all, or throws a `FileError`. */
export async function writeWhole(path: string, content: string | Buffer): Promise<void> {
  try {
    // Renaming over a read-only file would succeed, so ask first.
    await access(path, constants.W_OK).catch((error: unknown) => {
      if (errorCode(error) !== "ENOENT") throw error;
    });
    await writeFileAtomic(path, content);
  } catch (error) {
    throw new FileError(`Cannot write ${path}: ${describeFileError(error)}.`);
  }
}

/** The diagram that was read, or a `FileError` with the first fault after `problem`. */
export function wholeDiagram({ diagram, diagnostics }: ReadResult, problem: string): Diagram {
  if (diagram) return diagram;
  const { line, message } = diagnostics.find(({ severity }) => severity === "error") ?? {};
  throw new FileError(`${problem}${line ? `, line ${line}` : ""}: ${message}`, line);
}
