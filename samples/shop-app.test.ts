import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installRoot, samplesFolder } from "../main/platform/install-paths.ts";
import { cli, startNode } from "../main/testing/processes.ts";
import { scratch } from "../main/testing/scratch.ts";

test("the shop app compiles, runs and passes its own tests with the generated workflow", async () => {
  const cwd = scratch();
  cpSync(join(samplesFolder, "shop-app"), cwd, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
  symlinkSync(join(installRoot, "node_modules"), join(cwd, "node_modules"), "junction");
  const node = (...args: string[]) => startNode(args, { cwd, env: { NO_COLOR: "1" } }).finished;
  expect(await cli(["generate", "checkout.shapes"], { cwd })).toMatchObject({ status: 0 });
  expect(await node("node_modules/typescript/bin/tsc")).toMatchObject({ status: 0, stdout: "" });
  expect((await node("dist/main.js")).stdout).toBe(
    "lamp: paid, receipt-gold\nlamp: declined\nsofa is sold out\nlamps left: 1\n",
  );
  const tests = await node("node_modules/vitest/vitest.mjs", "run", "src", "--no-cache");
  expect(tests).toMatchObject({ status: 0, stdout: expect.stringContaining("4 passed") });
});
