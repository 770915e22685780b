import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli } from "../testing/processes.ts";
import { scratch } from "../testing/scratch.ts";
import { loadDiagram, readText } from "./diagram-file.ts";

const HEAD = "shapewright: 1\nshapes:\n";
const TEXT = `${HEAD}  a: { label: Café 東京 😀, kind: note }\n  b:\n    code: |\n      console.log(1);\n`;
const fileOf = (content: string | Buffer) => join(scratch({ "a b é/my file.shapes": content }), "a b é/my file.shapes");
const load = (content: string | Buffer) => loadDiagram(fileOf(content));

test.each([
  ["UTF-8 with a mark", `\ufeff${TEXT}`],
  ["UTF-16LE with a mark and CRLF", Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16BE without one", Buffer.from(TEXT, "utf16le").swap16()],
  ["CR alone", TEXT.replaceAll("\n", "\r")],
  ["no final newline", TEXT.trimEnd()],
  ["another letter case in kind", TEXT.replace("note", "NoTe")],
])("%s reads like the clean file", async (_, content) => {
  const read = await load(content);
  expect(read.diagram?.shapes.get("a")?.label).toBe("Café 東京 😀");
  expect(read).toEqual(await load(TEXT));
});

test("a numeric or empty label is text as it was spelt", async () => {
  const labels = ["007", "1.10", "1e3", "true", "null", '""', ""];
  const { diagram } = await load(HEAD + labels.map((label, n) => `  ${n}:\n    label: ${label}\n`).join(""));
  expect([...(diagram?.shapes.values() ?? [])].map(({ label }) => label)).toEqual([
    ...labels.slice(0, 5),
    "",
    undefined,
  ]);
});

test.each([
  ["legacy code page", 3, Buffer.from(`${HEAD}  a: { label: Café }\n`.replaceAll("\n", "\r"), "latin1")],
  ["cut short", 3, Buffer.from(TEXT).subarray(0, Buffer.from(TEXT).indexOf("😀") + 2)],
  ["cut short", 6, Buffer.from(TEXT, "utf16le").subarray(0, -3)],
  ["not valid UTF-16", 3, Buffer.from(`${HEAD}  a: { label: \ud800 }\n`, "utf16le")],
  ["zero byte", 7, `${TEXT}\0\0\0`],
  ["no-break", 3, `${HEAD}\u00a0\u00a0a: {}\n`],
])("%s is told at line %i, not guessed", async (cause, line, content) => {
  expect(await load(content)).toEqual({
    diagnostics: [expect.objectContaining({ code: "bad-file", line, message: expect.stringContaining(cause) })],
  });
});

test("the guess at a legacy code page is Windows-1252, and spares the lines that are UTF-8", async () => {
  const mixed = Buffer.concat([Buffer.from("\ufeff# né\n"), Buffer.from("# \x80 \x93caf\xe9\x94", "latin1")]);
  expect(await readText(fileOf(mixed), true)).toMatchObject({ text: "# né\n# € “café”", fault: { line: 2 } });
});

test("XML is read in the code page that it declares", async () => {
  const xml = '<?xml version="1.0" encoding="windows-1252"?><a>';
  expect((await readText(fileOf(Buffer.from(`${xml}\x80</a>`, "latin1")))).text).toBe(`${xml}€</a>`);
});

test("every command tells the cause and the line, and leaves a broken file alone", async () => {
  const bytes = Buffer.from(`${HEAD}  a: { label: Café }\n`, "latin1");
  const file = fileOf(bytes);
  for (const [command = "", ...rest] of [["check"], ["run"], ["fmt"], ["edit", "{ op: add, id: z }"]]) {
    const { status, stdout, stderr } = await cli([command, file, ...rest]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/my file\.shapes(:3:1|, line 3): .*legacy code page/);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
  expect(readFileSync(file)).toEqual(bytes);
});

test("fmt and edit tell of anchors, and edit keeps the comment of what it removes", async () => {
  const text = `${HEAD}  # About a\n  a: &same { label: A }\n  b: *same\n`;
  const [formatted, edited] = [fileOf(text), fileOf(text)];
  const told = { status: 0, stderr: expect.stringContaining(":4:6: warning yaml-anchor") };
  expect(await cli(["fmt", formatted])).toMatchObject(told);
  expect(await cli(["edit", edited, "{ op: remove, id: a }"])).toMatchObject(told);
  expect(readFileSync(edited, "utf8")).toBe(`# About a\n${HEAD}  b:\n    label: A\nconnectors:\n`);
});
