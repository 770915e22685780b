// The files that hold the code of linked shapes.

import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { encodingOf } from "../../common/base/text.ts";
import { linkedCode, withLinkedCode } from "../../common/diagram/linked-code.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import type { ReadResult } from "../../common/format/read.ts";
import type { LinkedText, LinkedWrite } from "../../common/protocol/documents.ts";
import { FileError } from "../platform/file-error.ts";
import { makeFolder } from "../platform/write-folder.ts";
import { loadDiagram, readBytes, readText, revisionOf, writeWhole } from "./diagram-file.ts";

export async function readLinked(path: string): Promise<LinkedText> {
  try {
    if (!existsSync(path)) return {};
    const text = (await readText(path)).text.replaceAll("\r\n", "\n");
    return { text, revision: revisionOf(text) };
  } catch (error) {
    if (error instanceof FileError) return { fault: error.message };
    throw error;
  }
}

/** Reads the files of the linked shapes that have no code yet. `path` is the diagram's. */
export async function withLinkedFiles(diagram: Diagram, path: string): Promise<Diagram> {
  const texts = new Map<string, string>();
  for (const [file, code] of linkedCode(diagram)) {
    const text = code === undefined ? (await readLinked(resolve(dirname(path), file))).text : undefined;
    if (text !== undefined) texts.set(file, text);
  }
  return withLinkedCode(diagram, texts);
}

/** Reads a diagram and the code of its linked shapes. */
export async function loadWithCode(path: string): Promise<ReadResult> {
  const read = await loadDiagram(path);
  return read.diagram ? { ...read, diagram: await withLinkedFiles(read.diagram, path) } : read;
}

/** Text in the encoding and with the line endings that a file has now. */
function inFormOf(old: Buffer, text: string): Buffer {
  const encoding = encodingOf(old);
  const before = new TextDecoder(encoding, { ignoreBOM: true }).decode(old);
  const lines = /^[^\n]*\r\n/.test(before) ? text.replace(/\r?\n/g, "\r\n") : text;
  const marked = before.startsWith("\ufeff") ? `\ufeff${lines}` : lines;
  const bytes = Buffer.from(marked, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/**
 * Writes each file whole. If someone else has changed any, it writes none and returns the paths of those.
 * It throws a `FileError`.
 */
export async function writeLinked(writes: readonly LinkedWrite[]): Promise<string[]> {
  const found = await Promise.all(writes.map(async (write) => ({ ...write, now: await readLinked(write.path) })));
  const fault = found.find(({ now }) => now.fault)?.now.fault;
  if (fault) throw new FileError(fault);
  const needed = found.filter(({ text, now }) => text !== now.text);
  const changed = needed.filter(({ expected, now }) => now.revision !== undefined && now.revision !== expected);
  if (changed.length > 0) return changed.map(({ path }) => path);
  for (const { path, text, now } of needed) {
    if (now.text === undefined) await makeFolder(dirname(path));
    await writeWhole(path, now.text === undefined ? text : inFormOf(await readBytes(path), text));
  }
  return [];
}
