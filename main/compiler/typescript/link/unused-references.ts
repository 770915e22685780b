import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { oneLine } from "../../../../common/base/text.ts";
import { isLinkedAssembly } from "../../../../common/kinds/traits.ts";
import type { Unit } from "../../core/plan/types.ts";
import type { Module } from "../names/module.ts";

/** An arrow is unused if no name comes through it, and it loads nothing that acts as it starts. */
export function unusedReferences(modules: ReadonlyMap<Unit, readonly Module[]>): Diagnostic[] {
  // In build order, so the answer for what a unit references is already there.
  const acting = new Set<Unit>();
  const hints: Diagnostic[] = [];
  for (const [unit, own] of modules) {
    if (own.some(({ facts }) => facts.acts) || [...unit.references.keys()].some((target) => acting.has(target)))
      acting.add(unit);
    const used = new Set(own.flatMap(({ imports }) => imports.map(({ binding }) => binding.unit)));
    for (const [target, [connector]] of unit.references) {
      // Shapes may import the files of a linked assembly by their paths.
      if (isLinkedAssembly(target.assembly) && own.some(({ facts }) => facts.specifiers.length > 0)) continue;
      if (!connector || used.has(target) || acting.has(target)) continue;
      hints.push({
        code: "unused-reference",
        severity: "hint",
        message: `Nothing in ${unit.assembly ? `"${oneLine(unit.label)}"` : "the root program"} uses assembly "${oneLine(target.label)}".`,
        shape: String(connector.from),
        connector: connector.id,
        fix: { title: "Remove the arrow", action: "disconnect", connector: connector.id },
      });
    }
  }
  return hints;
}
