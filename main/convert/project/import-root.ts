// The shapes that an import adds to the root program, to export or to start the entry.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { isIdentifier } from "../../../common/base/names.ts";
import { warning } from "../../compiler/core/problems.ts";
import { takeName } from "../../compiler/typescript/syntax/tree.ts";
import { slashed } from "../../platform/paths.ts";
import type { Link, SourceModule } from "./import-module.ts";
import { exportedNames, follow, type Modules } from "./import-uses.ts";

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
