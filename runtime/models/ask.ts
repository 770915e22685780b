// What a model step calls.
import {
  asSchema,
  type FlexibleSchema,
  type JSONSchema7,
  jsonSchema,
  type ModelMessage,
  Output,
  type ToolSet,
} from "ai";
import { activityReporter, type Exchange, exchange } from "./exchange.ts";
import { InvalidAnswerError, type Model, ModelError, messageOf } from "./model.ts";

/** How often an answer that does not fit its schema is sent back. */
const REPAIRS = 2;

export interface OpenTools {
  readonly tools: ToolSet;
  close?(): Promise<void>;
}

export type ToolSource = (signal: AbortSignal) => OpenTools | Promise<OpenTools>;

export interface ModelRequest {
  readonly model: Model;
  readonly system?: string;
  readonly prompt: string;
  readonly temperature?: number;
  readonly maxTokens?: number;
  /** The conversation so far. The prompt and the answer are added to it. */
  readonly history?: ChatMessage[];
  readonly historyWindow?: number;
  readonly tools?: readonly ToolSource[];
  readonly maxSteps?: number;
}

type Issue = { readonly message: string; readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] };
type Validated<Value> = { readonly value: Value; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A zod schema, by the Standard Schema interface, so that the diagram's zod need not be the SDK's. */
export interface AnswerSchema<Value> {
  readonly "~standard": {
    readonly types?: { readonly output: Value };
    validate(value: unknown): Validated<NoInfer<Value>> | Promise<Validated<NoInfer<Value>>>;
  };
}

/** The latest messages, from one of the user's on, which is how providers want a conversation to start. */
function windowOf(history: readonly ChatMessage[], size: number): ChatMessage[] {
  const latest = history.slice(-size);
  const first = latest.findIndex(({ role }) => role === "user");
  return first < 0 ? [] : latest.slice(first);
}

/** Opens the tools, has `talk` get an answer, and records it in the history. */
async function converse<Value>(
  request: ModelRequest,
  signal: AbortSignal,
  talk: (first: Exchange) => Promise<{ text: string; value: Value }>,
): Promise<Value> {
  const { prompt, history = [], historyWindow = 20, tools: sources = [], maxSteps = 5, ...settings } = request;
  const opened: OpenTools[] = [];
  try {
    for (const open of sources) opened.push(await open(signal));
    const named = opened.flatMap(({ tools }) => Object.entries(tools));
    const twice = named.find(([name], index) => named.findIndex(([other]) => other === name) < index);
    if (twice)
      throw new ModelError(`Two tools are named "${twice[0]}". Leave one out of its MCP server with \`only\`.`);
    const asked: ChatMessage = { role: "user", content: prompt };
    const messages: ModelMessage[] = [...windowOf(history, historyWindow), asked];
    const tools = named.length > 0 ? Object.fromEntries(named) : undefined;
    const { text, value } = await talk({ ...settings, messages, tools, maxSteps, signal });
    history.splice(
      0,
      history.length,
      ...windowOf([...history, asked, { role: "assistant", content: text }], historyWindow),
    );
    return value;
  } finally {
    await Promise.allSettled(opened.map((tools) => tools.close?.()));
  }
}

export function askModel({ signal }: StepContext, request: ModelRequest): Promise<string> {
  return converse(request, signal, async (first) => {
    const { text } = await exchange(first);
    return { text, value: text };
  });
}

/** Providers want an object at the top, so any other schema is asked for as the field `answer`. */
function wrapped({ definitions, $defs, $schema: _, ...answer }: JSONSchema7): JSONSchema7 {
  return {
    type: "object",
    properties: { answer },
    required: ["answer"],
    additionalProperties: false,
    definitions,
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
    const own = await asSchema(schema as unknown as FlexibleSchema).jsonSchema;
    const wanted = own.type === "object" ? own : wrapped(own);
    // Not every server holds its model to the schema, so the model is told as well.
    const system = [first.system, `Answer with JSON alone, fitting this schema: ${JSON.stringify(wanted)}`]
      .filter(Boolean)
      .join("\n\n");
    const output = Output.object({ schema: jsonSchema(wanted) });
    for (let repairs = 0, { messages } = first; ; repairs++) {
      const { text, added } = await exchange({ ...first, system, messages, output });
      const result = await validate(text, schema, wanted !== own);
      if (!result.issues) return { text, value: result.value };
      const problem = result.issues.slice(0, 10).map(describeIssue).join("; ");
      if (repairs === REPAIRS)
        throw new InvalidAnswerError(
          `The answer of ${first.model.title} did not fit the schema in ${REPAIRS + 1} tries: ${problem}`,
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
