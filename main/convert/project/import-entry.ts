// Where an imported project starts, and what it exports.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { isIdentifier } from "../../../common/base/names.ts";
import { listOf } from "../../../common/base/text.ts";
import { warning } from "../../compiler/core/problems.ts";
import { followImports } from "../../compiler/typescript/outside/reach.ts";
import type { SourceReader } from "../../compiler/typescript/outside/reader.ts";
import { takeName } from "../../compiler/typescript/syntax/tree.ts";
import { isWithin, slashed } from "../../platform/paths.ts";
import { PackageSources } from "../../workspace/entry-file.ts";
import { readJson } from "../../workspace/packages/installed.ts";
import type { Link, SourceModule } from "./import-module.ts";
import { exportedNames, follow, type Modules } from "./import-uses.ts";

/** A diagram has one root, so of a package with several entries it says which are left. */
export function findEntry(root: string, sources: readonly string[], found: Diagnostic[]): string | undefined {
  const entries = new PackageSources(root, sources);
  const entry = entries.started();
  const { exports, main, module } = readJson<Record<"exports" | "main" | "module", unknown>>(
    join(root, "package.json"),
  );
  const subpaths = Object.keys(Object(exports)).filter((key) => key.startsWith("./"));
  const published = exports || main || module ? [".", ...subpaths].map((subpath) => entries.exported(subpath)) : [];
  const others = [...new Set(published)].flatMap((path) => (path && path !== entry ? slashed(root, path) : []));
  if (entry && others.length > 0) {
    const message = `The diagram starts at ${slashed(root, entry)}, so its build lacks what the package exports from ${listOf(others)}.`;
    found.push(warning("lost-export", message, { help: "Export those names from a shape in the root program." }));
  }
  return entry;
}

/** Tests, examples and scripts: the sources outside the entry's top folder that nothing inside it imports. */
export function strangersTo(entry: string, root: string, sources: readonly string[], reader: SourceReader): string[] {
  const [first = "", below] = slashed(root, entry).split("/");
  const top = below === undefined ? root : join(root, first);
  const inside = sources.filter((path) => isWithin(top, path)).map((path) => reader.ofFile(path));
  const reached = followImports(reader, inside).sources;
  return sources.filter((path) => !isWithin(top, path) && !reached.has(path));
}

/**
 * The one shape of a library's root program, which exports what the entry does, under the same names. A program
 * needs none: it exports nothing, or only its `main`.
 */
export function publicFace(
  entry: SourceModule,
  modules: Modules,
  root: string,
  found: Diagnostic[],
): SourceModule | undefined {
  const names = exportedNames(modules, entry);
  if (names.every((name) => name === "main")) return undefined;
  const lose = (message: string): void =>
    void found.push(warning("lost-export", `${slashed(root, entry.path)}: ${message}`));
  const imports = new Map<string, Link>();
  const lines = names.flatMap((name) => {
    const link = { path: entry.path, name };
    const target = follow(modules, link);
    const declared = target?.kind === "declared" ? target : undefined;
    let as = name;
    if (name === "default" || name === "main") {
      const why = name === "main" ? "a diagram would call its `main`" : "a build has no default export";
      const twin = names.find(
        (other) => other !== name && declared && isDeepStrictEqual(follow(modules, { ...link, name: other }), declared),
      );
      as = twin ?? takeName(declared?.local ?? "value", new Set([...names, "main"]));
      lose(`${why}, so that export is now called "${as}".`);
      if (twin) return [];
    }
    if (target?.kind === "namespace" && target.module.types.size > 0)
      lose(`the namespace "${name}" becomes an object, which holds its values but not its types.`);
    const local = `export$${imports.size}`;
    imports.set(local, link);
    const keyword = declared?.module.types.has(declared.local) ? "type " : "";
    return `  ${keyword}${local} as ${isIdentifierName(as) ? as : JSON.stringify(as)},\n`;
  });
  return rootModule(join(root, "Exports"), `export {\n${lines.join("")}};`, entry, imports);
}

/** An export may be called by a reserved word. */
function isIdentifierName(name: string): boolean {
  return isIdentifier(`_${name}`) && !/^\d/.test(name);
}

/** `a as a` reads better as `a`. */
export function withoutIdleAliases(code: string): string {
  return code.replace(/^( {2}(?:type )?)(\S+) as \2,$/gm, "$1$2,");
}

/** Nothing can reference the root, so an entry that other files import goes in an assembly, which this starts. */
export function starter(entry: SourceModule, modules: Modules, root: string): SourceModule | undefined {
  const isImported = [...modules.values()].some(({ loads, imports }) =>
    [...loads, ...[...imports.values()].map(({ path }) => path)].includes(entry.path),
  );
  const code = `// The arrow from this shape starts ${JSON.stringify(slashed(root, entry.path))}.`;
  return isImported ? rootModule(join(root, "Start"), code, entry) : undefined;
}

function rootModule(path: string, code: string, entry: SourceModule, imports = new Map<string, Link>()): SourceModule {
  return { path, code, imports, exports: new Map(), stars: [], loads: [entry.path], types: new Set() };
}
