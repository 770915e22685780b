import type { Diagnostic } from "../../../../../common/base/diagnostic.ts";
import { titleOf } from "../../../../../common/base/text.ts";
import type { StepShape } from "../../../../../common/kinds/shape.ts";
import { warning } from "../../../core/problems.ts";
import type { StepSignature } from "../../probes/step-types.ts";

/** The helper that runs a step's generator. One that goes `into` the packet is left for a later step to read. */
export function drainFor(
  { into }: StepShape,
  { generator, returnsPromise }: StepSignature,
): "drain" | "drainSync" | undefined {
  if (into !== undefined) return undefined;
  if (returnsPromise) return generator === "async" ? "drain" : undefined;
  return generator === "sync" ? "drainSync" : undefined;
}

/** To wait for an async generator that a plain function returns would change the type of `Execute` under its callers. */
export function checkGenerator(shape: StepShape, signature: StepSignature): Diagnostic[] {
  if (!signature.generator || shape.into !== undefined || drainFor(shape, signature)) return [];
  return [
    warning("idle-generator", `Step "${titleOf(shape)}" returns a generator that nothing runs.`, {
      shape: shape.id,
      help: "Make the step an `async function*` that ends in `return yield* …`, or set `into` for a later step to read it.",
    }),
  ];
}
