import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dependencies as own } from "../../../package.json";
import { AMBIENT_TYPES } from "../../compiler/typescript/check/project.ts";
import { runtimeFolder } from "../../platform/install-paths.ts";
import type { ProgramSettings } from "./export-carried.ts";
import { kebabName, SOURCE_FOLDER } from "./export-layout.ts";

export const BUILD_FILE = "build.mjs";
export const LOADER_FILE = "loader.mjs";
export const AMBIENT_FILE = `${SOURCE_FOLDER}/step-context.d.ts`;
export const IGNORED = "dist/\nnode_modules/\n.env\n";

interface Contents {
  readonly dependencies: ReadonlyMap<string, string>;
  readonly allowScripts: readonly string[];
  readonly program: ProgramSettings & { readonly entry: string; readonly entries?: Readonly<Record<string, string>> };
  readonly needsLoader: boolean;
}

export function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function packageNameOf(name: string): string {
  return (
    kebabName(name, "program")
      .replace(/[^a-z\d]+/g, "-")
      .replace(/^-|-$/g, "") || "program"
  );
}

/** The files that make a project of the sources. */
export function scaffold(
  name: string,
  { dependencies, allowScripts, program, needsLoader }: Contents,
): [string, string][] {
  const tools = Object.entries({ "@types/node": own["@types/node"], esbuild: own.esbuild, typescript: own.typescript });
  // No `"type": "module"`: it would change what a default import of a CommonJS package gives.
  const manifest = {
    name: packageNameOf(name),
    version: "0.1.0",
    private: true,
    engines: { node: ">=20.19" },
    scripts: {
      build: `node ${BUILD_FILE}`,
      start: `node ${BUILD_FILE} && node --enable-source-maps dist/main.mjs`,
      typecheck: "tsc",
    },
    program,
    dependencies: Object.fromEntries([...dependencies].sort()),
    devDependencies: Object.fromEntries(tools.filter(([tool]) => !dependencies.has(tool))),
    allowScripts: Object.fromEntries(["esbuild", ...allowScripts].map((allowed) => [allowed, true])),
  };
  const scripts = needsLoader ? [BUILD_FILE, LOADER_FILE] : [BUILD_FILE];
  return [
    ["package.json", json(manifest)],
    [".gitignore", IGNORED],
    ...scripts.map((file): [string, string] => [file, readFileSync(join(runtimeFolder, "project", file), "utf8")]),
    [AMBIENT_FILE, AMBIENT_TYPES],
  ];
}
