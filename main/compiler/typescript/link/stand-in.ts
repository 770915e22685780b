import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Plan, Unit } from "../../core/plan/types.ts";
import type { GuestStep } from "../emit/context.ts";
import type { Import, Module } from "../names/module.ts";
import type { HelperImport } from "../names/runtime-files.ts";
import type { Analyzer, CodeFacts } from "../syntax/analyze.ts";

/** The TypeScript that is compiled in place of a Python shape. It names types as any shape does. */
export interface StandIn {
  readonly body: string;
  readonly helper?: HelperImport;
  /** The exports of other stand-ins that it uses. */
  readonly needs: readonly { readonly shape: Shape; readonly name: string }[];
  readonly step?: GuestStep;
}

export interface GuestSite {
  /** Whether TypeScript has a type of that name here. */
  isType(name: string): boolean;
  readonly diagnostics: Diagnostic[];
}

export function standInModule(
  shape: Shape,
  unit: Unit,
  { body, helper, needs }: StandIn,
  { plan, analyzer, resolve }: { plan: Plan; analyzer: Analyzer; resolve(facts: CodeFacts): Import[] },
): Module {
  const facts = analyzer.factsOf(body);
  const values = needs.map(({ shape: owner, name }): Import => {
    const home = plan.units.find(({ shapes }) => shapes.includes(owner)) ?? unit;
    return {
      binding: { name, kind: "data", start: 0, shape: owner, unit: home },
      local: name,
      value: true,
      eager: true,
    };
  });
  const types = resolve({ ...facts, uses: facts.uses.filter(({ value }) => !value) });
  return { shape, unit, body, facts, imports: [...types, ...values], helpers: helper ? [helper] : [], isStandIn: true };
}
