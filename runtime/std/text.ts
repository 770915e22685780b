// How the standard steps turn files into text and back.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

export interface ReadOptions {
  /** Such as `windows-1252`. UTF-8 and UTF-16 are recognised without it. */
  readonly encoding?: string;
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each Latin letter. */
function unicodeOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 200);
  const [zero, isStray] = [start.indexOf(0), start.filter((byte) => byte === 0).length < start.length / 20];
  return zero < 0 || isStray ? "utf-8" : zero % 2 === 1 ? "utf-16le" : "utf-16be";
}

export async function loadText(path: string, { encoding }: ReadOptions): Promise<string> {
  const bytes = await readFile(path);
  const decoder = new TextDecoder(encoding ?? unicodeOf(bytes), { fatal: true });
  try {
    // Unless it streams, Node 20 takes Windows-1252 for Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const [before = ""] = new TextDecoder(decoder.encoding).decode(bytes).split("\ufffd");
    const place = `${path}, line ${before.split(/\r\n?|\n/).length}`;
    throw new Error(
      `${place} is not ${decoder.encoding.toUpperCase()}. Save the file as UTF-8, or give its \`encoding\`, such as windows-1252.`,
    );
  }
}

export async function saveText(path: string, text: string, append = false): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text, { flag: append ? "a" : "w" });
}
