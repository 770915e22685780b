import { packetTypeOf } from "../../../../../common/diagram/meaning.ts";
import type { Shape } from "../../../../../common/diagram/model.ts";
import { code } from "../../../../../common/kinds/code/kind.ts";
import { isPython } from "../../../../../common/kinds/traits.ts";
import type { Code } from "../../emit/statements.ts";
import { findStepFunction } from "../../syntax/step-function.ts";
import { type Action, defineStep, type StepSite } from "../action.ts";
import { checkGenerator, drainFor } from "./generators.ts";

function pythonAction(shape: Shape, { guestSteps, unit, signatureOf, wantsResults }: StepSite): Action | undefined {
  const found = guestSteps.get(shape);
  if (!found) return undefined;
  const signature = { arity: 2, returnsPromise: true, generator: false } as const;
  const binding = { name: found.name, start: found.start, kind: "function", signature, shape, unit } as const;
  return {
    binding,
    use: found.use,
    waits: true,
    results: signatureOf(binding, wantsResults).results,
    readsError: found.readsContext,
    call: (scope) => [`${scope.importStep(binding)}(packet, ${scope.local("step")})`],
  };
}

export const codeStep = defineStep(code, (shape, site) => {
  if (isPython(shape)) return pythonAction(shape, site);
  const facts = site.analyzer.factsOf(shape.code ?? "");
  const found = findStepFunction(shape, facts, packetTypeOf(site.workflow.shape), site.diagnostics);
  if (!found) return undefined;
  const binding = { ...found, shape, unit: site.unit };
  const signature = site.signatureOf(binding, site.wantsResults);
  const { arity, returnsPromise, results } = signature;
  return {
    binding,
    mayThrowAnything: true,
    results,
    waits: returnsPromise,
    readsError: arity > 1,
    diagnostics: checkGenerator(shape, signature),
    call(scope): Code {
      const args = arity > 1 ? `packet, ${scope.local("step")}` : arity > 0 ? "packet" : "";
      const call = `${scope.importStep(binding)}(${args})`;
      const drain = drainFor(shape, signature);
      return [drain ? `${scope.helper("steps", drain)}(${call}, ${scope.local("step")})` : call];
    },
  };
});
