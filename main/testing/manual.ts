import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { installRoot } from "../platform/install-paths.ts";

/** The fenced blocks of a page, each with the paragraph before it. */
export function codeBlocks(page: string) {
  return [...page.matchAll(/^( *)```(\w*)\n([\s\S]*?)^\1```$/gm)].map(({ 1: indent, 2: language, 3: text, index }) => ({
    language,
    text: text.replace(new RegExp(`^${indent}`, "gm"), ""),
    before: page.slice(0, index).trimEnd().split("\n\n").at(-1) ?? "",
  }));
}

/** Runs a shell example with `shapewright` on the PATH, and gives what it printed. It rejects if a line fails. */
export async function runExample(script: string, cwd: string): Promise<string> {
  const bin = join(cwd, ".bin");
  mkdirSync(bin, { recursive: true });
  writeFileSync(join(bin, "shapewright"), '#!/bin/sh\nexec node "$EXAMPLE_CLI" "$@"\n', { mode: 0o755 });
  const PATH = [bin, dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, FORCE_COLOR: "0", EXAMPLE_CLI: join(installRoot, "dist/main/cli.js") };
  return (await promisify(execFile)("sh", ["-ec", script], { cwd, env })).stdout;
}
