// A TypeScript type as a model step's `schema`.
import type { JSONSchema7 } from "ai";
import { fromJSONSchema } from "zod";
import type { AnswerSchema } from "./structured.ts";

/** The compiler has worked `json` out from the type, so what fits the one is of the other. */
export function typeSchema<Value>(json: JSONSchema7): AnswerSchema<Value> {
  const check = fromJSONSchema(json as Parameters<typeof fromJSONSchema>[0]);
  return { json, "~standard": check["~standard"] } as AnswerSchema<Value>;
}
