import { existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";
import { reachable } from "../../../../common/base/graph.ts";
import { packageOf } from "../../../../common/base/packages.ts";
import type { StandardStep } from "../../../../common/kinds/function/standard.ts";
import { runtimeFolder } from "../../../platform/install-paths.ts";
import { parseModule } from "../syntax/analyze.ts";
import { templateLiteral } from "../syntax/tree.ts";

export type RuntimeFile =
  | "steps"
  | "blame"
  | "trace"
  | "journal"
  | "packet-log"
  | "thrown"
  | "restate"
  | "templates"
  | "approval"
  | "python/step"
  | `models/${"confirm" | "file-tools" | "sandbox"}`
  | `std/${StandardStep["file"] | "all"}`
  | `models/${"attachments" | "budget" | "typed"}`
  | `models/${"ask" | "structured" | "tools" | "mcp" | "openai" | "anthropic" | "google" | "compatible"}`;

/** A function of the runtime that a module imports. */
export interface HelperImport {
  readonly file: RuntimeFile;
  readonly name: string;
  readonly local: string;
}

/** Beside the root's index. No name that is made from a label starts like it. */
export const RUNTIME_FOLDER = "_runtime";
export const OBSERVE: HelperImport = { file: "trace", name: "observeWorkflows", local: "observeWorkflows" };
/** What shapes can use of the runtime. */
export const GLOBAL_HELPERS: readonly HelperImport[] = [OBSERVE, { file: "std/all", name: "std", local: "std" }];

interface WrittenFile {
  readonly path: string;
  readonly isRuntime?: boolean;
}

const texts = new Map<string, string>();

/** The module that `runtime/python/sources.d.ts` declares. */
function pythonSources(): string {
  const constants = ["values", "modules", "worker"].map((name) => {
    const code = readFileSync(join(runtimeFolder, "python", `${name}.py`), "utf8");
    return `export const ${name.toUpperCase()}_PY: string = ${templateLiteral(code)};\n`;
  });
  return constants.join("\n");
}

export function runtimeText(file: string): string {
  const text =
    texts.get(file) ??
    (file === "python/sources" ? pythonSources() : readFileSync(join(runtimeFolder, `${file}.ts`), "utf8"));
  texts.set(file, text);
  return text;
}

const imported = new Map<string, string[]>();

function importsOf(file: string): string[] {
  const found =
    imported.get(file) ??
    parseModule(runtimeText(file)).module.staticImports.map(({ moduleRequest }) => moduleRequest.value);
  imported.set(file, found);
  return found;
}

/** Some files of the runtime, and those that they import. */
export function withImportedFiles(files: Iterable<string>): string[] {
  const besides = (file: string): string[] =>
    importsOf(file).flatMap((specifier) =>
      specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier.replace(/\.ts$/, "")) : [],
    );
  return [...reachable(files, besides)];
}

/** What the runtime's files among some sources import from packages. These come from Shapewright's own install. */
export function runtimeSpecifiers(files: readonly WrittenFile[]): string[] {
  const names = files.flatMap(({ isRuntime, path }) =>
    isRuntime ? path.slice(path.lastIndexOf(`${RUNTIME_FOLDER}/`) + RUNTIME_FOLDER.length + 1, -".ts".length) : [],
  );
  return [...new Set(names.flatMap(importsOf))].filter((specifier) => packageOf(specifier) !== undefined);
}

/** Looked for folder by folder, because not every package lets its package.json be imported. */
function ownPackageFolder(name: string): string {
  const candidates = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const found = candidates.map((folder) => join(folder, name)).find((folder) => existsSync(folder));
  if (found === undefined) throw new Error(`Shapewright's own install lacks the package ${name}.`);
  return realpathSync(found);
}

/** Links those packages beside the runtime's files, where they cannot hide a shape's own. Says whether any link is new. */
export function linkRuntimePackages(files: readonly WrittenFile[], tempRoot: string): boolean {
  const path = files.find(({ isRuntime }) => isRuntime)?.path ?? "";
  const folder = join(tempRoot, path.slice(0, path.lastIndexOf(`${RUNTIME_FOLDER}/`)), RUNTIME_FOLDER, "node_modules");
  const missing = new Set(
    runtimeSpecifiers(files)
      .flatMap((specifier) => packageOf(specifier) ?? [])
      .filter((name) => !existsSync(join(folder, name))),
  );
  for (const name of missing) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    symlinkSync(ownPackageFolder(name), join(folder, name), "junction");
  }
  return missing.size > 0;
}
