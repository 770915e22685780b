import { mkdirSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type { Checker, Type } from "typescript/async";
import type { ToolboxItem, ToolboxSection } from "../../../../common/protocol/toolbox.ts";
import { realPath } from "../../../platform/paths.ts";
import { createTempFolder, removeTempFolder } from "../../../platform/temp-folder.ts";
import { installedVersion, packageFolder, readJson, typesPackageOf } from "../../../workspace/packages/installed.ts";
import { linkPackageFolders, mirroredPath } from "../../typescript/check/project.ts";
import { withProgram } from "../../typescript/outside/one-off-program.ts";
import { settingsOf } from "../../typescript/outside/options.ts";
import { itemsOf, membersOf } from "./typed-members.ts";

/** Those whose functions make steps. A name that an earlier one has is left out of a later one, which takes callbacks. */
const NODE_MODULES = [
  ["fs/promises", "fs"],
  ["path"],
  ["os"],
  ["crypto"],
  ["url"],
  ["util"],
  ["zlib"],
  ["querystring"],
  ["timers/promises"],
  ["dns/promises"],
  ["stream/promises"],
  ["stream/consumers"],
  ["child_process"],
  ["assert/strict"],
].map((family) => family.map((name) => `node:${name}`));

/** A package with more entry points than this has one for each function, and its main one has them all. */
const MOST_ENTRIES = 30;

function entriesOf(name: string, folder: string): string[] {
  const { exports } = readJson<{ exports: object }>(join(folder, "package.json"));
  const subpaths = Object.keys(exports ?? {}).filter((key) => /^\.\/[^*]+$/.test(key) && !key.endsWith(".json"));
  return [name, ...(subpaths.length > MOST_ENTRIES ? [] : subpaths.map((key) => name + key.slice(1)))];
}

async function functionsOf(checker: Checker, module: string, namespace: Type | undefined): Promise<ToolboxItem[]> {
  const exported = await membersOf(checker, namespace);
  const names = new Set(exported.map(({ symbol }) => symbol.name));
  const whole = exported.find(({ symbol }) => symbol.name === "default");
  const methods = (await membersOf(checker, whole?.type)).filter(({ symbol }) => !names.has(symbol.name));
  return [
    ...(await itemsOf(checker, `${module}#`, exported)),
    ...(isBuiltin(module) ? [] : await itemsOf(checker, `${module}#default.`, methods)),
  ];
}

/** Reads the declarations of some modules, as code in `folder` would find them. */
async function readModules(folder: string, modules: readonly string[]): Promise<ToolboxItem[][]> {
  const temp = createTempFolder();
  try {
    linkPackageFolders([folder], temp);
    const probe = join(temp, mirroredPath(folder, "exports.mts"));
    let text = modules.map((module, index) => `import * as m${index} from ${JSON.stringify(module)};\n`).join("");
    const positions = modules.map((_, index) => {
      const start = text.length;
      text += `m${index};\n`;
      return start;
    });
    mkdirSync(dirname(probe), { recursive: true });
    writeFileSync(probe, text);
    return await withProgram({ ...settingsOf(undefined), files: [probe] }, async (_, checker) => {
      const types = await checker.getTypeAtPosition(probe, positions);
      return Promise.all(modules.map((module, index) => functionsOf(checker, module, types[index])));
    });
  } finally {
    removeTempFolder(temp);
  }
}

/** Modules that are read together, and stay as they are while their `key` does. */
interface Library {
  readonly key: string;
  readonly modules: readonly string[];
}

function sectionsOf({ modules }: Library, found: ReadonlyMap<string, ToolboxItem[]>): ToolboxSection[] {
  const seen = new Set<string>();
  return modules.map((title) => {
    const all = found.get(title) ?? [];
    const isNode = isBuiltin(title) && title.startsWith("node:");
    // Two entries of a package may give different functions of one name, such as a stream and a plain call.
    const identity = ({ name, description }: ToolboxItem): string => (isNode ? name : `${name} ${description}`);
    const items = all.filter((item) => !seen.has(identity(item)));
    for (const item of all) seen.add(identity(item));
    return { origin: isNode ? "node" : "package", title, items };
  });
}

/** The functions of `node:` modules and of packages, from their type declarations. Each version is read once. */
export class LibraryIndex {
  private readonly known = new Map<string, Promise<ToolboxSection[]>>();

  async sections(folder: string, packages: readonly string[]): Promise<ToolboxSection[]> {
    const installed = packages.flatMap((name): Library[] => {
      const home = name.startsWith("@types/") ? undefined : packageFolder(folder, name);
      const versions = [name, typesPackageOf(name)].map((each) => installedVersion(folder, each));
      return home ? [{ key: `${name} ${realPath(home)} ${versions}`, modules: entriesOf(name, home) }] : [];
    });
    const libraries = [...installed, ...NODE_MODULES.map((modules) => ({ key: modules.join(), modules }))];
    const unread = libraries.filter(({ key }) => !this.known.has(key));
    if (unread.length > 0) {
      const modules = unread.flatMap((library) => library.modules);
      const reading = readModules(folder, modules).then(
        (lists) => new Map(modules.map((module, index) => [module, lists[index] ?? []])),
      );
      for (const library of unread)
        this.known.set(
          library.key,
          reading.then((found) => sectionsOf(library, found)),
        );
      reading.catch(() => unread.map(({ key }) => this.known.delete(key)));
    }
    return (await Promise.all(libraries.map(({ key }) => this.known.get(key) ?? []))).flat();
  }
}
