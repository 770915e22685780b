import { cpSync, existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { installRoot } from "../../main/platform/install-paths.ts";
import { removeTree } from "../../main/platform/remove.ts";
import { CLI } from "../../main/testing/processes.ts";
import { scratch, writeFiles } from "../../main/testing/scratch.ts";
import type { Program } from "./programs.ts";
import { run } from "./support.ts";

const TOOLS = join(installRoot, "node_modules");

function node(cwd: string, ...args: string[]) {
  return run(cwd, process.execPath, ...args);
}

/** What some commands print last, or why one failed, so that a failure does not hide the other ways. */
function outcomeOf(commands: () => Promise<{ stdout: string }>): Promise<string> {
  return commands().then(({ stdout }) => stdout.trimEnd(), String);
}

/** Copies a program, and writes the diagram beside its script. Gives the script's name. */
function setUp({ name, dependencies, allowScripts, commonjs }: Program, folder: string): string {
  cpSync(join(installRoot, "e2e/packages/programs", name), folder, { recursive: true });
  const script = existsSync(join(folder, "main.tsx")) ? "main.tsx" : "main.ts";
  const app = { language: script === "main.tsx" ? "tsx" : undefined, code: readFileSync(join(folder, script), "utf8") };
  const tsconfig = existsSync(join(folder, "tsconfig.json")) ? "tsconfig.json" : undefined;
  writeFiles(folder, {
    "app.shapes": JSON.stringify({ shapewright: 1, tsconfig, dependencies, allowScripts, shapes: { app } }),
    "package.json": JSON.stringify({ type: commonjs ? undefined : "module" }),
  });
  return script;
}

async function runWithTsc(folder: string) {
  const types = ["--typeRoots", join(TOOLS, "@types"), "--types", "node"];
  await node(folder, join(TOOLS, "typescript/bin/tsc"), "--outDir", "compiled", ...types);
  return node(folder, "compiled/main.js");
}

/** Runs a program as a shape, as a script, from a build and from an export. The first three share one install. */
export async function expectSameInFourWays(program: Program): Promise<void> {
  const [source, elsewhere] = [join(scratch(), "source"), scratch()];
  const [build, project] = [join(elsewhere, "build"), join(elsewhere, "project")];
  const main = setUp(program, source);

  const shape = await outcomeOf(() => node(source, CLI, "run", "app.shapes"));
  const script = await outcomeOf(() =>
    program.metadata ? runWithTsc(source) : node(source, join(TOOLS, "tsx/dist/cli.mjs"), main),
  );
  const building = node(source, CLI, "build", "app.shapes", "--out", "out");
  const exporting = node(source, CLI, "export", "app.shapes", "--target", "project", "--out", project);
  await Promise.allSettled([building, exporting]);
  if (existsSync(join(source, "out"))) renameSync(join(source, "out"), build);
  removeTree(source);

  const built = await outcomeOf(async () => {
    await building;
    return node(elsewhere, join(build, "main.mjs"));
  });
  const exported = await outcomeOf(async () => {
    await exporting;
    await run(project, "npm", "install", "--prefer-offline");
    await run(project, "npm", "run", "typecheck");
    return run(project, "npm", "start", "--silent");
  });
  const { prints } = program;
  expect({ script, shape, built, exported }).toEqual({
    script: prints,
    shape: prints,
    built: prints,
    exported: prints,
  });
}
