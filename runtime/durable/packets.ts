// A packet goes to Restate and back as JSON, in which a date is text.
import { Refusal } from "../service/http.ts";
import { describeError } from "../service/json.ts";
import { Misfit, type Validator } from "../service/scalars.ts";
import type { WorkflowOutline } from "../service/types.ts";
import { validatorFor } from "../service/validate.ts";

const validators = new WeakMap<WorkflowOutline, Validator>();

export function asWritten(packet: unknown): string {
  try {
    return JSON.stringify(packet);
  } catch (error) {
    throw new Refusal("bad-packet", `The packet cannot go to Restate as JSON: ${describeError(error).message}`);
  }
}

/** With its dates back, if it fits its type. */
export function asTyped(workflow: WorkflowOutline, packet: unknown): unknown {
  const validate = validators.get(workflow) ?? validatorFor(workflow.schema);
  validators.set(workflow, validate);
  const typed = validate(packet);
  return typed instanceof Misfit ? packet : typed;
}
