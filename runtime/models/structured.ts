// What a model step with a `schema` calls.
import { asSchema, type FlexibleSchema, type JSONSchema7, jsonSchema, Output } from "ai";
import { type core, toJSONSchema } from "zod";
import { converse, type ModelRequest } from "./ask.ts";
import { cutOff, exchange } from "./exchange.ts";
import { InvalidAnswerError, messageOf } from "./model.ts";
import { activityReporter } from "./request.ts";

/** How often an answer that does not fit its schema is sent back. */
const REPAIRS = 2;

type Issue = {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
};
type Validated<Value> = { readonly value: Value; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A zod schema, by the Standard Schema interface, so that the diagram's zod need not be the SDK's. */
export interface AnswerSchema<Value> {
  /** For a TypeScript type, the JSON that it takes. */
  readonly json?: JSONSchema7;
  readonly "~standard": {
    readonly types?: { readonly output: Value } | undefined;
    validate(value: unknown): Validated<NoInfer<Value>> | Promise<Validated<NoInfer<Value>>>;
  };
}

/** The JSON that the schema takes. Left to itself, the SDK refuses a zod 4 schema that holds a date or a bigint. */
async function jsonSchemaOf(schema: object): Promise<JSONSchema7> {
  if (!("_zod" in schema)) return asSchema(schema as FlexibleSchema).jsonSchema;
  return toJSONSchema(schema as core.$ZodType, {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      const { type } = zodSchema._zod.def;
      if (type === "date") Object.assign(jsonSchema, { type: "string", format: "date-time" });
      if (type === "bigint") Object.assign(jsonSchema, { type: "string", pattern: "^-?[0-9]+$" });
      if (type === "object") jsonSchema.additionalProperties ??= false;
    },
  }) as JSONSchema7;
}

/** Providers want an object at the top, so any other schema is asked for as the field `answer`. */
function wrapped(schema: JSONSchema7): JSONSchema7 {
  const text = JSON.stringify(schema);
  // In a schema that holds itself, "#" would now mean the wrapper.
  const moved = text.replace(/"\$ref":"#"/g, '"$ref":"#/definitions/answer"');
  const { definitions, $defs, $schema: _, ...answer } = JSON.parse(moved) as JSONSchema7;
  return {
    type: "object",
    properties: { answer },
    required: ["answer"],
    additionalProperties: false,
    definitions: moved === text ? definitions : { ...definitions, answer },
    $defs,
  };
}

async function validate<Value>(
  text: string,
  schema: AnswerSchema<Value>,
  isWrapped: boolean,
): Promise<Validated<Value>> {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^```\w*\s*|\s*```$/g, ""));
  } catch (error) {
    return { issues: [{ message: `it is not JSON (${messageOf(error)})` }] };
  }
  return schema["~standard"].validate(
    isWrapped && parsed instanceof Object && "answer" in parsed ? parsed.answer : parsed,
  );
}

function describeIssue({ path = [], message }: Issue): string {
  const keys = path.map((part) => String(typeof part === "object" ? part.key : part));
  return keys.length > 0 ? `${keys.join(".")}: ${message}` : message;
}

export function askModelFor<Value>(
  schema: AnswerSchema<Value>,
  { signal }: StepContext,
  request: ModelRequest,
): Promise<Value> {
  return converse(request, signal, async (first) => {
    const own = schema.json ?? (await jsonSchemaOf(schema));
    const wanted = own.type === "object" ? own : wrapped(own);
    // Not every server holds its model to the schema, so the model is told as well.
    const system = [first.system, `Answer with JSON alone, fitting this schema: ${JSON.stringify(wanted)}`]
      .filter(Boolean)
      .join("\n\n");
    const output = Output.object({ schema: jsonSchema(wanted) });
    for (let repairs = 0, { messages } = first; ; repairs++) {
      const { text, added, isCutOff } = await exchange({ ...first, system, messages, output, isRepair: repairs > 0 });
      const result = await validate(text, schema, wanted !== own);
      if ("value" in result && !result.issues) return { text, value: result.value };
      if (isCutOff) throw cutOff(first.speaker.model, "before its answer was whole");
      const problem = (result.issues ?? []).slice(0, 10).map(describeIssue).join("; ");
      if (repairs === REPAIRS)
        throw new InvalidAnswerError(
          `The answer of ${first.speaker.model.title} did not fit the schema in ${REPAIRS + 1} tries: ${problem}`,
        );
      activityReporter()({ kind: "repair", problem });
      messages = [
        ...messages,
        ...added,
        {
          role: "user",
          content: `That answer does not fit the schema: ${problem}. Answer again, with the corrected JSON alone.`,
        },
      ];
    }
  });
}
