import type { JSONSchema7 } from "ai";
import { fromJSONSchema, toJSONSchema, type ZodType } from "zod";

/** What holds a model's JSON to the schema of a TypeScript type. */
export function checkFor(json: JSONSchema7): ZodType {
  const check = fromJSONSchema(json as Parameters<typeof fromJSONSchema>[0]);
  // This follows every lazy reference. While any is open, zod 4.6 tries each path through the types before it parses,
  // which for thirty types that hold each other takes minutes.
  if (json.$defs) toJSONSchema(check, { reused: "ref", unrepresentable: "any" });
  return check;
}
