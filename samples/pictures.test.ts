import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readStore } from "../common/diagram/testing/stores.ts";
import { breachesOf } from "../common/geometry/testing/drawn.ts";

const files = readdirSync(import.meta.dirname).filter((file) => file.endsWith(".shapes"));

test.each(files)("the lines of %s can be followed", (file) => {
  expect(breachesOf(readStore(readFileSync(join(import.meta.dirname, file), "utf8")))).toEqual([]);
});
