import type { Diagram } from "../../../common/diagram/model.ts";
import { planDiagram } from "../core/plan/plan.ts";
import { type Linked, link } from "../typescript/link/link.ts";
import { UNKNOWN_CALL } from "../typescript/probes/call-types.ts";
import { Analyzer } from "../typescript/syntax/analyze.ts";

/** Resolves a diagram's names from its text alone: no type checker, and no other file. */
export function linkAlone(diagram: Diagram): Linked {
  const { plan } = planDiagram(diagram);
  return link(plan, new Analyzer(), {
    signatureOf: () => ({ arity: 1, returnsPromise: false, generator: false, results: [] }),
    storesValue: () => true,
    callResultOf: () => UNKNOWN_CALL,
    answerTypeOf: () => ({ schema: {} }),
    toolSignatureOf: () => ({ input: {} }),
  });
}
