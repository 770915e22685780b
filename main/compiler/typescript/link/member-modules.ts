import { groupBy } from "../../../../common/base/graph.ts";
import type { Plan, Unit } from "../../core/plan/types.ts";
import { isMember } from "../names/members.ts";
import type { Module } from "../names/module.ts";
import type { Binding } from "../names/scopes.ts";
import type { Analyzer } from "../syntax/analyze.ts";
import { exportList, specifierOf } from "./linked-module.ts";

/** A plan whose units can take in members' shapes, which the one that the caller keeps must not. */
export function withOwnUnits(plan: Plan): Plan {
  if (plan.linked.length === 0) return plan;
  const copies = new Map<Unit, Unit>();
  for (const unit of plan.units)
    copies.set(unit, { ...unit, shapes: unit.shapes.filter((shape) => !isMember(shape)), references: new Map() });
  for (const [unit, copy] of copies)
    for (const [target, connectors] of unit.references) copy.references.set(copies.get(target) ?? target, connectors);
  return { ...plan, units: [...copies.values()], root: copies.get(plan.root) ?? plan.root };
}

/** A module for each member that has a name in use. It passes on those names alone, so a type runs nothing. */
export function memberModules(used: Iterable<Binding>, users: readonly Module[], analyzer: Analyzer): Module[] {
  const values = new Set(
    users.flatMap(({ imports }) => imports.flatMap(({ binding, value }) => (value ? binding : []))),
  );
  return [...groupBy(used, ({ shape }) => shape)].flatMap(([shape, bindings]) => {
    const from = specifierOf(shape.file ?? "");
    const body = [...groupBy(bindings, (binding) => values.has(binding))]
      .map(([isValue, some]) => `export ${isValue ? "" : "type "}${exportList(some)} from ${from};`)
      .join("\n");
    const unit = bindings[0]?.unit;
    return unit ? { shape, unit, body, facts: analyzer.factsOf(body), imports: [], helpers: [] } : [];
  });
}
