import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratch } from "../testing/scratch.ts";
import { readTextFile, writeTextFile } from "./text-file.ts";
import { decode, encode, withPlainEndings } from "./text-format.ts";

function fileOf(bytes: Buffer | string) {
  const path = join(scratch(), "a.ts");
  writeFileSync(path, bytes);
  return path;
}

test.each<[string, (text: string) => Buffer]>([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-8 with a mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16 LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16 BE with CR", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r")}`, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1")],
])("a file in %s is saved as it was stored, with its mode", async (_, store) => {
  const path = fileOf(store("café\n5 €\n"));
  chmodSync(path, 0o755);
  const { mode } = statSync(path);
  const { text, revision } = await readTextFile(path);
  expect(text).toBe("café\n5 €\n");
  await writeTextFile(path, `${text}né\n`, { expected: revision });
  expect(readFileSync(path)).toEqual(store("café\n5 €\nné\n"));
  expect(statSync(path).mode).toBe(mode);
});

test("in a file with mixed endings, each line keeps its own, and new lines get the commonest", async () => {
  const path = fileOf("a\r\nb\nc\r\nd\ne\r\nf");
  await writeTextFile(path, "new\na\nb\nc\nd changed\ne\nf\ng");
  expect(readFileSync(path, "utf8")).toBe("new\r\na\r\nb\nc\r\nd changed\ne\r\nf\r\ng");
});

test("any bytes that open come back unchanged", () => {
  const byte = fc.oneof(fc.constantFrom(10, 13, 0xef, 0xbb, 0xbf, 0xff, 0xfe), fc.integer({ min: 0, max: 255 }));
  const survives = fc.property(fc.array(byte, { maxLength: 30 }), (bytes) => {
    const decoded = decode(Uint8Array.from(bytes));
    if (decoded) expect([...encode(withPlainEndings(decoded.raw), decoded)]).toEqual(bytes);
  });
  fc.assert(survives, { seed: 1, numRuns: 500 });
});

test("nothing is written over someone else's change, or when a character cannot be stored", async () => {
  const bytes = Buffer.from("café au lait\n", "latin1");
  const path = fileOf(bytes);
  expect(await writeTextFile(path, "mine", { expected: "older" })).toBeNull();
  await expect(writeTextFile(path, "café\n😀")).rejects.toThrow('Windows-1252, which has no "😀" for line 2');
  expect(readFileSync(path)).toEqual(bytes);
  await expect(readTextFile(fileOf("\x89PNG\r\n\x1a\n\0\0\0\r"))).rejects.toThrow("is not text");
});
