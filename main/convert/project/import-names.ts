import { groupBy } from "../../../common/base/graph.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import type { Scope } from "../../compiler/typescript/syntax/free-names.ts";
import { Symbols } from "../../compiler/typescript/syntax/symbols.ts";
import { applyEdits, identifiersIn, takeName } from "../../compiler/typescript/syntax/tree.ts";
import type { SourceModule } from "./import-module.ts";
import type { Part, Partition } from "./import-units.ts";
import type { Declared, Use, Uses } from "./import-uses.ts";

/** For each module, the exports that had to be renamed. */
export type Renames = ReadonlyMap<SourceModule, ReadonlyMap<string, string>>;

interface Claim {
  readonly part: Part;
  readonly users: ReadonlySet<Part>;
}

function sees(viewer: Part, part: Part): boolean {
  return viewer === part || viewer.references.has(part);
}

function clash(a: Claim, b: Claim): boolean {
  return (
    a.part === b.part ||
    [...a.users].some((user) => sees(user, b.part)) ||
    [...b.users].some((user) => sees(user, a.part))
  );
}

/** A type may be declared under one of these words, but can then be named only after a dot. */
const TYPE_OPERATORS = new Set(["abstract", "asserts", "infer", "keyof", "readonly", "unique"]);

/** The uses at which an export's own name would be read as something else, and cannot be made to mean it. */
function unspellable({ code, uses }: Uses): Use[] {
  const respelt = uses.filter(({ start, end, local }) => code.slice(start, end) !== local);
  const symbols = respelt.length > 0 ? new Symbols(parseModule(code).program) : undefined;
  return respelt.filter(
    ({ local, start, role }) =>
      (role === "type" && TYPE_OPERATORS.has(local)) ||
      (role === "tag" && /^[a-z]/.test(local)) ||
      symbols?.rivalsAt(start, local).some((rival) => symbols.isMember(rival)),
  );
}

/** Renames the exports that would be duplicates, be ambiguous, be misread, or hide a global from a shape that sees them. */
export function settleNames({ order, parts, partOf }: Partition, uses: ReadonlyMap<SourceModule, Uses>): Renames {
  const taken = new Set([...uses.values()].flatMap(({ code }) => [...identifiersIn(parseModule(code).program)]));
  const keyOf = ({ module, local }: Declared): string => `${module.path}\0${local}`;
  const users = new Map<string, Set<Part>>();
  for (const [module, found] of uses)
    for (const key of found.uses.map(keyOf)) users.set(key, (users.get(key) ?? new Set<Part>()).add(partOf(module)));
  const misread = groupBy([...uses.values()].flatMap(unspellable), keyOf);
  const tags = new Set(
    [...uses.values()].flatMap((found) => found.uses.filter(({ role }) => role === "tag").map(keyOf)),
  );
  const claims = new Map<string, Claim[]>();
  const renames = new Map<SourceModule, Map<string, string>>();
  for (const module of order) {
    const part = partOf(module);
    const viewers = parts.filter((viewer) => sees(viewer, part)).flatMap(({ members }) => members);
    const own = new Map<string, string>();
    renames.set(module, own);
    for (const local of new Set(module.exports.values())) {
      if (typeof local !== "string" || module.imports.has(local)) continue;
      const claim = { part, users: users.get(keyOf({ module, local })) ?? new Set<Part>() };
      const rivals = claims.get(local) ?? [];
      const hidesGlobal = viewers.some((viewer) => uses.get(viewer)?.globals.has(local));
      // A diagram calls the root's `main`, which the project either calls by itself or does not call.
      const wouldBeCalled = local === "main" && part.label === undefined;
      const key = keyOf({ module, local });
      if (hidesGlobal || wouldBeCalled || misread.has(key) || rivals.some((rival) => clash(claim, rival)))
        own.set(
          local,
          takeName(tags.has(key) ? local.replace(/^[a-z]/, (first) => first.toUpperCase()) : local, taken),
        );
      else claims.set(local, [...rivals, claim]);
    }
  }
  return renames;
}

/** A module's code with every export, its own and others', under its name in the diagram. */
export function spellNames(module: SourceModule, { code, uses }: Uses, renames: Renames): string {
  const { program } = parseModule(code);
  const symbols = new Symbols(program);
  const nameOf = (use: Declared): string => renames.get(use.module)?.get(use.local) ?? use.local;
  const own = renames.get(module) ?? new Map<string, string>();
  const taken = new Set([...identifiersIn(program), ...uses.map(nameOf), ...own.values()]);
  const edits = [...own].flatMap(([name, fresh]) => symbols.rename({ name, scope: symbols.top }, fresh));
  // The module's own exports have their names already.
  const settled = new Map<Scope, Set<unknown>>([[symbols.top, new Set(module.exports.values())]]);
  for (const use of uses) {
    const { start, end, key } = use;
    const name = nameOf(use);
    if (code.slice(start, end) === name) continue;
    edits.push({ start, end, text: key ? `${key}: ${name}` : name });
    // A local name that would capture the use moves aside.
    for (const rival of symbols.rivalsAt(start, name)) {
      const names = settled.get(rival.scope) ?? new Set();
      if (!names.has(name)) edits.push(...symbols.rename(rival, takeName(name, taken)));
      settled.set(rival.scope, names.add(name));
    }
  }
  return applyEdits(code, edits);
}
