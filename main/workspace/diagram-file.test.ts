import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../testing/scratch.ts";
import { loadDiagram } from "./diagram-file.ts";

const TEXT = "shapewright: 1\nshapes:\n  a: { label: Café }\n";
const load = (bytes: Buffer) => loadDiagram(join(scratch({ file: bytes }), "file"));

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE without one", Buffer.from(TEXT, "utf16le").swap16()],
])("%s is read", async (_, bytes) => {
  expect((await load(bytes)).diagram?.shapes.get("a")?.label).toBe("Café");
});

test("a legacy code page is refused at its line, not guessed", async () => {
  expect(await load(Buffer.from(TEXT, "latin1"))).toMatchObject({ diagnostics: [{ code: "bad-file", line: 3 }] });
});
