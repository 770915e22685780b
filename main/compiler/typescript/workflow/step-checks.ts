import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import { faultOn, isBounded, valuesOf } from "../../../../common/diagram/steps/routes.ts";
import { checkLoopLimits, checkUnroutedValues } from "../../core/plan/route-checks.ts";
import type { Fork, Step, Workflow } from "../../core/plan/types.ts";
import { error, warning } from "../../core/problems.ts";
import type { Action } from "../kinds/action.ts";
import { OTHER_VALUES } from "../probes/step-types.ts";
import { packetUseOf } from "../syntax/packet-use.ts";
import type { Actions } from "./actions.ts";

function checkWrites({ branches }: Fork, writesOf: (step: Step) => string[], found: Map<string, Diagnostic>): void {
  const writers = new Map<string, Step>();
  for (const { steps, inner } of branches) {
    if (inner) checkWrites(inner, writesOf, found);
    const own = [...steps].flatMap((step) => writesOf(step).map((field) => [field, step] as const));
    for (const [field, { shape }] of own) {
      const rival = writers.get(field);
      if (!rival) continue;
      const message = `"${titleOf(rival.shape)}" and "${titleOf(shape)}" run in parallel, and both write ${oneLine(field)}.`;
      found.set(
        `${shape.id} ${field}`,
        warning("parallel-write", message, {
          shape: shape.id,
          help: "Give each its own field, and combine them after the join.",
        }),
      );
    }
    for (const [field, step] of own) writers.set(field, step);
  }
}

/** TypeScript reports the others, but lets anything be compared with null, or with what is left when every value is taken. */
function checkImpossibleValues({ shape, choices }: Step, results: readonly string[]): Diagnostic[] {
  if (results.length === 0 || results.includes(OTHER_VALUES)) return [];
  let untaken = results.filter((value) => value !== "null" && value !== "undefined");
  const found: Diagnostic[] = [];
  for (const route of choices) {
    let left = untaken;
    for (const value of valuesOf(route.connector).map((wanted) => JSON.stringify(wanted))) {
      if (!results.includes(value) && (left.length === 0 || value === "null")) {
        const message = `Step "${titleOf(shape)}" cannot return ${oneLine(value)}, for which it leads to "${titleOf(route.to.shape)}".`;
        found.push(error("impossible-value", message, { ...faultOn(route), help: "Correct the value, or remove it." }));
      }
      left = left.filter((other) => other !== value);
    }
    if (!isBounded(route) && route.connector.if === undefined) untaken = left;
  }
  return found;
}

function checkResults(step: Step, action: Action): Diagnostic[] {
  const { results = [], diagnostics = [] } = action;
  const named = results.filter((value) => value !== OTHER_VALUES);
  return [...checkImpossibleValues(step, results), ...checkUnroutedValues(step, named), ...diagnostics];
}

/** The checks that need both a workflow's graph and its steps' code. */
export function checkSteps({ steps }: Workflow, actions: Actions): Diagnostic[] {
  const known = new Map<Step, string[]>();
  const writesOf = (step: Step): string[] => {
    const action = actions.of(step);
    const stored = [step.shape.into ?? [], action.writes ?? [], action.sets ?? []]
      .flat()
      .map((field) => `packet.${field.replace(/^packet\./, "")}`);
    const { binding } = action;
    const assigned =
      binding && !known.has(step) ? (action.use ?? packetUseOf(binding.shape.code ?? "", binding.start)).assigned : [];
    const fields = known.get(step) ?? [...stored, ...assigned];
    known.set(step, fields);
    return fields;
  };
  const clashes = new Map<string, Diagnostic>();
  for (const { fork } of steps) if (fork) checkWrites(fork, writesOf, clashes);
  return [
    ...clashes.values(),
    ...steps.flatMap((step) => checkResults(step, actions.of(step))),
    ...checkLoopLimits(steps, (step) => actions.of(step).results ?? []),
  ];
}
