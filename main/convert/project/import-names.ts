import { renameIdentifiers } from "../../compiler/reuse/rename-identifiers.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { applyEdits, identifiersIn, takeName } from "../../compiler/typescript/syntax/tree.ts";
import type { SourceModule } from "./import-module.ts";
import type { Part, Partition } from "./import-units.ts";
import type { Declared, Uses } from "./import-uses.ts";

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

/** Renames the exports that would be duplicates, be ambiguous, or hide a global from a shape that sees them. */
export function settleNames({ order, parts, partOf }: Partition, uses: ReadonlyMap<SourceModule, Uses>): Renames {
  const taken = new Set([...uses.values()].flatMap(({ code }) => [...identifiersIn(parseModule(code).program)]));
  const keyOf = ({ module, local }: Declared): string => `${module.path}\0${local}`;
  const users = new Map<string, Set<Part>>();
  for (const [module, found] of uses)
    for (const key of found.uses.map(keyOf)) users.set(key, (users.get(key) ?? new Set<Part>()).add(partOf(module)));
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
      if (hidesGlobal || wouldBeCalled || rivals.some((rival) => clash(claim, rival)))
        own.set(local, takeName(local, taken));
      else claims.set(local, [...rivals, claim]);
    }
  }
  return renames;
}

/** A module's code with every export, its own and others', under its name in the diagram. */
export function spellNames(module: SourceModule, { code, uses }: Uses, renames: Renames): string {
  const taken = identifiersIn(parseModule(code).program);
  const present = new Set(taken);
  const nameOf = (use: Declared): string => renames.get(use.module)?.get(use.local) ?? use.local;
  const respelt = new Set(uses.filter((use) => code.slice(use.start, use.end) !== nameOf(use)).map(nameOf));
  for (const name of [...respelt, ...(renames.get(module)?.values() ?? [])]) taken.add(name);
  const names = new Map(renames.get(module));
  const markers = new Map<string, string>();
  // Uses are marked first, so that a local name that would capture one can be told from it and moved aside.
  for (const name of respelt) {
    const marker = takeName(`${name}$marker`, taken);
    const isOwn = uses.some((use) => use.module === module && use.local === name);
    markers.set(name, marker);
    names.set(marker, name);
    if (present.has(name) && !names.has(name) && !isOwn) names.set(name, takeName(name, taken));
  }
  const edits = uses.flatMap((use) => {
    const marker = markers.get(nameOf(use));
    return marker ? [{ start: use.start, end: use.end, text: use.key ? `${use.key}: ${marker}` : marker }] : [];
  });
  return names.size > 0 ? renameIdentifiers(applyEdits(code, edits), names) : code;
}
