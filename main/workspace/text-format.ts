// Between a file's bytes and the text that an editor shows, so that a save changes only what was edited.
import { diffIndices } from "node-diff3";
import { encodingOf } from "../../common/base/text.ts";
import { LINE_ENDINGS, type TextFormat } from "../../common/protocol/folder.ts";

const LINE_BREAK = /\r\n?|\n/g;
const MARK = "\ufeff";
/** Comparing lines takes quadratic time at worst. */
const MOST_COMPARED = 5000;

export interface Decoded {
  /** With the file's own line endings. */
  readonly raw: string;
  readonly format: TextFormat;
}

/** Every byte has a character of its own here, so text in any other code page also survives a save. */
function asCodePage(bytes: Uint8Array): string {
  // Unless it streams, Node 20 takes Windows-1252 for Latin-1.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

function decodeAs(bytes: Uint8Array): [string, TextFormat["encoding"]] | undefined {
  const encoding = encodingOf(bytes);
  try {
    return [new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes), encoding];
  } catch {
    return encoding === "utf-8" ? [asCodePage(bytes), "windows-1252"] : undefined;
  }
}

/** `undefined` for bytes that are not text. */
export function decode(bytes: Uint8Array): Decoded | undefined {
  const [text, encoding] = decodeAs(bytes) ?? [];
  if (text === undefined || encoding === undefined || text.includes("\0")) return undefined;
  const endings = text.match(LINE_BREAK) ?? [];
  const counts = LINE_ENDINGS.map((ending) => endings.filter((other) => other === ending).length);
  const lineEnding = LINE_ENDINGS[counts.indexOf(Math.max(...counts))] ?? "\n";
  const hasMark = text.startsWith(MARK);
  return { raw: hasMark ? text.slice(1) : text, format: { encoding, hasMark, lineEnding } };
}

export function withPlainEndings(raw: string): string {
  return raw.replace(LINE_BREAK, "\n");
}

/** For each new line, the index of the old one that it is, if any. */
function matchLines(old: string[], fresh: string[]): (number | undefined)[] {
  const shortest = Math.min(old.length, fresh.length);
  let [start, end] = [0, 0];
  while (start < shortest && old[start] === fresh[start]) start++;
  while (start + end < shortest && old.at(-1 - end) === fresh.at(-1 - end)) end++;
  const [before, after] = [old.slice(start, old.length - end), fresh.slice(start, fresh.length - end)];
  const changes =
    before.length + after.length > MOST_COMPARED
      ? [{ buffer1: [0, before.length] as const, buffer2: [0, after.length] as const }]
      : diffIndices(before, after);
  const origins: (number | undefined)[] = [];
  let next = 0;
  for (const { buffer1: removed, buffer2: added } of changes) {
    while (origins.length < start + added[0]) origins.push(next++);
    for (let line = 0; line < added[1]; line++) origins.push(line < removed[1] ? next + line : undefined);
    next += removed[1];
  }
  while (origins.length < fresh.length) origins.push(next++);
  return origins;
}

/** In a file with mixed endings, each line keeps the one that it had. */
function withEndings(text: string, { raw, format: { lineEnding } }: Decoded): string {
  const endings: readonly string[] = raw.match(LINE_BREAK) ?? [];
  const lines = text.split(LINE_BREAK);
  if (endings.every((ending) => ending === lineEnding)) return lines.join(lineEnding);
  const origins = matchLines(raw.split(LINE_BREAK), lines);
  return lines
    .map((line, index) => (index === lines.length - 1 ? line : line + (endings[origins[index] ?? -1] ?? lineEnding)))
    .join("");
}

function toCodePage(text: string): Buffer {
  const characters = asCodePage(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const bytes = Buffer.alloc(text.length);
  for (let index = 0; index < text.length; index++) {
    const byte = characters.indexOf(text.charAt(index));
    if (byte < 0) {
      const [character, line] = [[...text.slice(index, index + 2)][0], text.slice(0, index).split(LINE_BREAK).length];
      throw new Error(`it is in Windows-1252, which has no "${character}" for line ${line}`);
    }
    bytes[index] = byte;
  }
  return bytes;
}

/** The bytes for new text, stored as the `earlier` text was. Throws if the encoding lacks one of its characters. */
export function encode(text: string, earlier: Decoded): Buffer {
  const { encoding, hasMark } = earlier.format;
  const raw = (hasMark ? MARK : "") + withEndings(text, earlier);
  if (encoding === "windows-1252") return toCodePage(raw);
  if (encoding === "utf-8") return Buffer.from(raw);
  return encoding === "utf-16le" ? Buffer.from(raw, "utf16le") : Buffer.from(raw, "utf16le").swap16();
}
