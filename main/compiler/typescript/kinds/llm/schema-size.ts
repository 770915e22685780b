import type { Diagnostic } from "../../../../../common/base/diagnostic.ts";
import type { JsonSchema } from "../../../../../common/base/json-schema.ts";
import { stepWarning } from "../../../../../common/kinds/llm/checks.ts";
import type { ModelShape } from "../../../../../common/kinds/llm/kind.ts";

const MOST_KILOBYTES = 100;

/** One short name can stand for a whole API's types, which are then paid for in every request. */
export function checkSchemaSize(shape: ModelShape, schema: JsonSchema, what: string): Diagnostic[] {
  const kilobytes = Math.round(Buffer.byteLength(JSON.stringify(schema)) / 1000);
  if (kilobytes <= MOST_KILOBYTES) return [];
  const problem = `sends ${kilobytes} kB with every request, to describe ${what}.`;
  const help = "A provider may refuse that much. Use a type with only the fields that the model should fill.";
  return [stepWarning(shape, "large-schema", problem, help)];
}
