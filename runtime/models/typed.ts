// A TypeScript type as a model step's `schema`.
import type { JSONSchema7 } from "ai";
import { checkFor } from "./json-check.ts";
import type { AnswerSchema } from "./structured.ts";

/** The compiler has worked `json` out from the type, so what fits the one is of the other. */
export function typeSchema<Value>(json: JSONSchema7): AnswerSchema<Value> {
  return { json, "~standard": checkFor(json)["~standard"] } as AnswerSchema<Value>;
}
