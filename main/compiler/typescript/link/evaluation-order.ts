import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { components, reachable } from "../../../../common/base/graph.ts";
import { listOf, titleOf } from "../../../../common/base/text.ts";
import { compareText } from "../../../../common/diagram/model.ts";
import { error } from "../../core/problems.ts";
import type { Import, Module } from "../names/module.ts";

function byId(a: Module, b: Module): number {
  return compareText(a.shape.id, b.shape.id);
}

/** Looks up the modules, among `modules`, whose values a module imports in the given way. */
function providersAmong(modules: readonly Module[], counts: (item: Import) => boolean): (module: Module) => Module[] {
  const byShape = new Map(modules.map((module) => [module.shape, module]));
  return (module) =>
    module.imports.flatMap((item) => (item.value && counts(item) && byShape.get(item.binding.shape)) || []).sort(byId);
}

/** Among shapes that use each other, those that only define things go first, and then those that use values at once. */
function orderCycle(members: Module[], diagnostics: Diagnostic[]): Module[] {
  const touchedAtOnce = providersAmong(members, ({ eager }) => eager);
  const neededAtOnce = providersAmong(members, ({ eager, binding }) => eager && binding.kind !== "hoisted");
  const waits = (module: Module): number => Math.sign(touchedAtOnce(module).length);
  const byPreference = (a: Module, b: Module): number => waits(a) - waits(b) || byId(a, b);
  // A function that is called at once may read whatever its own shape uses, so those shapes go first if they can.
  const calledAtOnce = providersAmong(members, ({ eager, binding }) => eager && binding.kind !== "data");
  const called = providersAmong(members, ({ binding }) => binding.kind !== "data");
  const used = providersAmong(members, () => true);
  const mayNeed = (module: Module): Module[] => [
    ...touchedAtOnce(module),
    ...[...reachable(calledAtOnce(module), called)].flatMap(used),
  ];
  const preferred = components(members.sort(byPreference), mayNeed).flatMap((tied) => tied.sort(byPreference));
  const ordered = components(preferred, neededAtOnce);
  for (const knot of ordered.filter(({ length }) => length > 1)) {
    const message = `The shapes ${listOf(knot.map(({ shape }) => titleOf(shape)))} each need the other's values as they start, so none can go first.`;
    const help = "Move one of the uses into a function, or move the shared value into a shape of its own.";
    diagnostics.push(error("value-cycle", message, { shape: knot[0]?.shape.id, help }));
  }
  return ordered.flat();
}

/** One unit's modules, given by id: each after those whose values it uses, and otherwise by id. */
export function evaluationOrder(modules: readonly Module[], diagnostics: Diagnostic[]): Module[] {
  return components(
    modules,
    providersAmong(modules, () => true),
  ).flatMap((members) => (members.length > 1 ? orderCycle(members, diagnostics) : members));
}
