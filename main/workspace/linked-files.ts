// The files that hold the code of linked shapes.

import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { linkedCode, withLinkedCode } from "../../common/diagram/linked-code.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import type { ReadResult } from "../../common/format/read.ts";
import type { LinkedText, LinkedWrite } from "../../common/protocol/documents.ts";
import { FileError } from "../platform/file-error.ts";
import { loadDiagram, revisionOf } from "./diagram-file.ts";
import { readTextFile, writeTextFile } from "./text-file.ts";

export async function readLinked(path: string): Promise<LinkedText> {
  try {
    if (!existsSync(path)) return {};
    const { text } = await readTextFile(path);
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
  for (const { path, text } of needed) await writeTextFile(path, text);
  return [];
}
