// Finds the types in `export { … }` lists. A compiler that sees one file at a time takes them for values.
import { parseSync, type StaticExportEntry } from "oxc-parser";
import type { Source } from "../../compiler/typescript/outside/reader.ts";
import type { Carried } from "./export-carried.ts";

interface Export extends StaticExportEntry {
  /** The carried file that it is passed on from. */
  readonly from?: Source;
  /** It names an interface or an alias of its own file, and no value. */
  readonly isOwnType: boolean;
}

const known = new WeakMap<Source, Export[]>();

function readExports(source: Source, carried: Carried): Export[] {
  if (!/\.[cm]?tsx?$/.test(source.path)) return [];
  const { module, program } = parseSync(source.path, source.code);
  const [types, values] = [new Set<string | null>(), new Set<string | null>()];
  for (const statement of program.body) {
    const node = (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
    const ids =
      node.type === "VariableDeclaration" ? node.declarations.map(({ id }) => id) : "id" in node ? [node.id] : [];
    const isType = node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration";
    for (const id of ids) if (id?.type === "Identifier") (isType ? types : values).add(id.name);
  }
  return module.staticExports
    .flatMap(({ entries }) => entries)
    .map((entry) => {
      const request = source.sites.requests.find(({ value }) => value === entry.moduleRequest?.value);
      const target = request && carried.targetOf(request);
      const isOwnType = types.has(entry.localName.name) && !values.has(entry.localName.name);
      return { ...entry, isOwnType, from: target ? carried.files.find(({ path }) => path === target) : undefined };
    });
}

function exportsOf(source: Source, carried: Carried): Export[] {
  const found = known.get(source) ?? readExports(source, carried);
  known.set(source, found);
  return found;
}

/** `wanted` is the name that is looked for through an `export *`. */
function isType(entry: Export, carried: Carried, wanted?: string, passed: readonly Export[] = []): boolean {
  const { from, importName } = entry;
  const name = importName.kind === "AllButDefault" ? wanted : importName.name;
  if (importName.kind !== "AllButDefault" && (entry.isType || entry.isOwnType)) return true;
  if (!from || !name || passed.includes(entry)) return false;
  const all = exportsOf(from, carried);
  const named = all.filter(({ exportName }) => (exportName.kind === "Default" ? "default" : exportName.name) === name);
  const leadsToType = (next: Export): boolean => isType(next, carried, name, [...passed, entry]);
  if (named.length > 0) return named.every(leadsToType);
  return all.some((next) => next.importName.kind === "AllButDefault" && leadsToType(next));
}

/** The places in a file at which `type` is left unsaid. */
export function unmarkedTypes(source: Source, carried: Carried): number[] {
  const isListed = ({ start }: Export): boolean =>
    !/\b(export|default|declare)\s*$/.test(source.code.slice(Math.max(0, start - 20), start));
  return exportsOf(source, carried)
    .filter((entry) => !entry.isType && isListed(entry) && isType(entry, carried))
    .map(({ start }) => start);
}
