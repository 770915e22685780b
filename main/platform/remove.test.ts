import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../testing/scratch.ts";
import { removeFile, removeTree } from "./remove.ts";

function withLinks() {
  const folder = scratch({ "theirs/ms/index.js": "theirs", "ours/deep/er/file": "", "ours/file": "" });
  symlinkSync(join(folder, "theirs"), join(folder, "ours/deep/node_modules"), "junction");
  symlinkSync(join(folder, "gone"), join(folder, "ours/dangling"), "junction");
  symlinkSync(join(folder, "ours"), join(folder, "ours/deep/circle"), "junction");
  return folder;
}

test("a folder goes with its links, and what they lead to stays", () => {
  const folder = withLinks();
  removeTree(join(folder, "ours"));
  expect(readdirSync(folder)).toEqual(["theirs"]);
  expect(readFileSync(join(folder, "theirs/ms/index.js"), "utf8")).toBe("theirs");
});

test.each(["", "/"])("a link that is named itself, followed by %j, is only unlinked", (ending) => {
  const folder = withLinks();
  removeTree(join(folder, "ours/deep/node_modules") + ending);
  expect(readdirSync(join(folder, "ours/deep")).sort()).toEqual(["circle", "er"]);
  expect(existsSync(join(folder, "theirs/ms/index.js"))).toBe(true);
});

test("what is missing is no error, and a folder is not removed as a file", () => {
  const folder = withLinks();
  removeTree(join(folder, "missing"));
  removeFile(join(folder, "missing"));
  expect(() => removeFile(join(folder, "ours"))).toThrow();
  expect(existsSync(join(folder, "ours/file"))).toBe(true);
});
