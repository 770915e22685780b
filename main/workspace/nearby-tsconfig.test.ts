import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../testing/scratch.ts";
import { nearbyTsconfig } from "./nearby-tsconfig.ts";

test("the nearest tsconfig is found, but none beyond the repository's root", () => {
  const root = scratch({
    "tsconfig.json": "{}",
    "bare/.git": "gitdir: elsewhere",
    "repo/.git/HEAD": "",
    "repo/tsconfig.json": "{}",
    "repo/api/tsconfig.json": "{}",
  });
  const from = (folder) => nearbyTsconfig(join(root, folder));
  expect(["repo/api", "repo/api/not/yet", "repo/docs", "bare/src"].map(from)).toEqual([
    "tsconfig.json",
    "../../tsconfig.json",
    "../tsconfig.json",
    undefined,
  ]);
});
