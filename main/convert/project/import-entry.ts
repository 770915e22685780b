// Where an imported project starts, and what is no part of it.
import { join } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { listOf } from "../../../common/base/text.ts";
import { warning } from "../../compiler/core/problems.ts";
import { followImports } from "../../compiler/typescript/outside/reach.ts";
import type { SourceReader } from "../../compiler/typescript/outside/reader.ts";
import { isWithin, slashed } from "../../platform/paths.ts";
import { PackageSources } from "../../workspace/entry-file.ts";
import { readJson } from "../../workspace/packages/installed.ts";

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
