import { packetTypeOf } from "../../../../../common/diagram/meaning.ts";
import { code } from "../../../../../common/kinds/code/kind.ts";
import type { Code } from "../../emit/statements.ts";
import { findStepFunction } from "../../syntax/step-function.ts";
import { defineStep } from "../action.ts";
import { checkGenerator, drainFor } from "./generators.ts";

export const codeStep = defineStep(code, (shape, site) => {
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
