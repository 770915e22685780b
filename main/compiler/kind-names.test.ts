import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, test } from "vitest";
import { KIND_NAMES } from "../../common/kinds/shape.ts";

const ROOT = join(import.meta.dirname, "../..");
const NAME = `"(${KIND_NAMES.join("|")})"`;
const COMPARISON = new RegExp(
  String.raw`\bkind [!=]== ${NAME}|${NAME} [!=]== [\w.?]*\bkind\b|${NAME}\]\)?\.(includes|has)\([\w.?]*\bkind\)|switch \([\w.?]*\bkind\) \{\s*case ${NAME}`,
  "g",
);
/** Paths and imports have kinds too, one of which is "file". */
const NOT_A_SHAPE = /(\btarget\??|\bfound|inspectPath\(.*\))\.$/;

function comparisonsIn(text: string): string[] {
  return [...text.matchAll(COMPARISON)]
    .filter(({ 0: found, index }) => !(found.endsWith('"file"') && NOT_A_SHAPE.test(text.slice(0, index).slice(-100))))
    .map(([found]) => found);
}

test.each([
  'shape.kind === "llm"',
  'target.kind !== "end"',
  '["note", "group"].includes(shape.kind)',
  'switch (shape.kind) {\n  case "call":',
])("%s is found", (text) => {
  expect(comparisonsIn(text)).toHaveLength(1);
});

test("code outside a kind's folders asks common/kinds/traits.ts, and never compares a kind's name", () => {
  const files = ["common", "main", "renderer"]
    .flatMap((top) =>
      readdirSync(join(ROOT, top), { recursive: true, encoding: "utf8" }).map((file) => join(top, file)),
    )
    .map((file) => file.replaceAll(sep, "/"))
    .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|\/testing\/|\/kinds\/[^/]+\//.test(file));
  expect(files.length).toBeGreaterThan(100);
  const found = files.flatMap((file) =>
    comparisonsIn(readFileSync(join(ROOT, file), "utf8")).map((text) => `${file}: ${text}`),
  );
  expect(found).toEqual([]);
});
