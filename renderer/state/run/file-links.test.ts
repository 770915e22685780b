import { expect, test } from "vitest";
import { type FilePlace, findFileLinks, placeIn } from "./file-links.ts";

test.each([
  ["    at price (/home/my work/a.ts:3:5)", "/home/my work/a.ts:3:5", "/home/my work/a.ts", 3, 5],
  ["    at file:///my%20work/a.mjs:3:5", "file:///my%20work/a.mjs:3:5", "/my work/a.mjs", 3, 5],
  ["src/a.tsx(3,5): error TS2322", "src/a.tsx(3,5)", "src/a.tsx", 3, 5],
  [" ❯ C:\\app\\a.test.ts:3:5", "C:\\app\\a.test.ts:3:5", "C:\\app\\a.test.ts", 3, 5],
  ["README.md:3:found by grep", "README.md:3", "README.md", 3, undefined],
])("%s links to its file", (text, shown, path, line, column) => {
  const opened: FilePlace[] = [];
  const spans = findFileLinks(text, (place) => opened.push(place));
  for (const { open } of spans) open?.();
  expect(spans.map((span) => span.text).join("")).toBe(text);
  expect([spans[1]?.text, opened]).toEqual([shown, [{ path, line, column }]]);
});

test("addresses, times and Node's own modules are no files", () => {
  expect(findFileLinks("example.com:80 127.0.0.1:3000 12:30:05 (node:internal/main:3:5)", () => 0)).toHaveLength(1);
});

test("a problem leads to the file that it starts with", () => {
  expect(placeIn("/my (old) work/a.ts:3:5: See b.ts:1")).toEqual({ path: "/my (old) work/a.ts", line: 3, column: 5 });
  expect(placeIn("/app/tsconfig.json, line 4: this is not valid JSON")).toMatchObject({ line: 4 });
});
