import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { installRoot } from "../../../platform/install-paths.ts";
import { cli, startNode } from "../../../testing/processes.ts";
import { scratch } from "../../../testing/scratch.ts";

export const QUOTES = join(import.meta.dirname, "quotes.shapes");

/** Exports, type-checks and builds, with Shapewright's own packages in place of an install. */
export async function exported(file: string, ...options: string[]): Promise<{ cwd: string; stderr: string }> {
  const cwd = scratch();
  const { status, stderr } = await cli(["export", file, "--out", cwd, ...options]);
  expect(status, stderr).toBe(0);
  symlinkSync(join(installRoot, "node_modules"), join(cwd, "node_modules"), "junction");
  for (const script of ["node_modules/typescript/bin/tsc", "build.mjs"])
    expect(await startNode([script], { cwd }).finished).toEqual({ status: 0, stdout: "", stderr: "" });
  return { cwd, stderr };
}
