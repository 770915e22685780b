import { unwatchFile, watchFile } from "node:fs";
import { realpath } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf } from "../../common/base/text.ts";
import { LARGEST_REPAIR } from "../../common/format/read-bytes.ts";
import type { TextFile, TextFormat, TextWrite } from "../../common/protocol/folder.ts";
import { FileError } from "../platform/file-error.ts";
import { isFile } from "../platform/paths.ts";
import { makeFolder } from "../platform/write-folder.ts";
import { readBytes, revisionOf, writeWhole } from "./diagram-file.ts";
import { decode, encode, withPlainEndings } from "./text-format.ts";

const NEW_FILE: TextFormat = { encoding: "utf-8", hasMark: false, lineEnding: "\n" };
/** Polling one path survives what defeats file events: a checkout that replaces the file or its folder, and network drives. */
const WATCH_MS = 400;

/** Reads a file for an editor, or throws a `FileError`. */
export async function readTextFile(path: string): Promise<TextFile> {
  const bytes = await readBytes(path);
  if (bytes.length > LARGEST_REPAIR) throw new FileError(`${path} is larger than the editor's limit of 16 MiB.`);
  const decoded = decode(bytes);
  if (!decoded) throw new FileError(`${path} is not text, so it cannot be edited here.`);
  const { raw, format } = decoded;
  return { path: await realpath(path), text: withPlainEndings(raw), revision: revisionOf(bytes), format };
}

/**
 * Replaces a file whole or not at all, and keeps its encoding, line endings and mode. Gives `null`, with nothing
 * written, if the file is not the `expected` revision. Throws a `FileError`.
 */
export async function writeTextFile(
  path: string,
  text: string,
  { expected, format = NEW_FILE }: TextWrite = {},
): Promise<Omit<TextFile, "text"> | null> {
  const before = isFile(path) ? await readBytes(path) : undefined;
  if (before && expected !== undefined && revisionOf(before) !== expected) return null;
  const earlier = (before?.length && decode(before)) || { raw: "", format };
  let bytes: Buffer;
  try {
    bytes = encode(text, earlier);
  } catch (error) {
    throw new FileError(`Cannot write ${path}: ${messageOf(error)}.`);
  }
  if (!before) await makeFolder(dirname(path));
  await writeWhole(path, bytes);
  return { path: await realpath(path), revision: revisionOf(bytes), format: earlier.format };
}

/** Calls back when a file is changed, removed or made, until the function that it returns is called. */
export function watchPath(path: string, onChange: () => void): () => void {
  watchFile(path, { interval: WATCH_MS, persistent: false }, onChange);
  return () => unwatchFile(path, onChange);
}
