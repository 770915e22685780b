// Functions and workflows as a model's tools.
import { dynamicTool, type JSONSchema7, jsonSchema } from "ai";
import { prettifyError } from "zod";
import { asText } from "../templates.ts";
import type { ToolSource } from "./ask.ts";
import { checkFor } from "./json-check.ts";

/** Worked out from a function's types and its comment. */
export interface ToolDescription {
  readonly name: string;
  readonly description?: string;
  readonly input: JSONSchema7;
  /** The input's fields in the order of the function's parameters; absent if the input is its one argument. */
  readonly parameters?: readonly string[];
  /** The last of them is a rest parameter. */
  readonly spreads?: boolean;
  /** The position of the options that take the step's signal. */
  readonly signalIn?: number;
}

export function toolOf(
  { name, description, input }: ToolDescription,
  call: (input: never, signal: AbortSignal) => unknown,
): ToolSource {
  const check = checkFor(input);
  const inputSchema = jsonSchema(input, {
    validate(value) {
      const { success, data, error } = check.safeParse(value);
      return success ? { success: true, value: data } : { success: false, error: new Error(prettifyError(error)) };
    },
  });
  return (signal) => ({
    tools: {
      // The input has just been checked against the schema of the function's own types.
      [name]: dynamicTool({
        ...(description !== undefined && { description }),
        inputSchema,
        execute: async (value) => asText(await call(value as never, signal)) || "(nothing)",
      }),
    },
  });
}

export function argumentsFor({ parameters, spreads }: ToolDescription, input: Record<string, unknown>): unknown[] {
  const args = parameters?.map((name) => input[name]) ?? [input];
  if (spreads) return [...args.slice(0, -1), ...(args.at(-1) as unknown[])];
  // Some functions count their arguments.
  return args.slice(0, args.map((value) => value !== undefined).lastIndexOf(true) + 1);
}

/** `owner` is the object whose method it is. */
export function functionTool(call: (...args: never) => unknown, tool: ToolDescription, owner?: unknown): ToolSource {
  return toolOf(tool, (input, signal) => {
    const args = argumentsFor(tool, input);
    if (tool.signalIn !== undefined) args[tool.signalIn] = { ...Object(args[tool.signalIn]), signal };
    return Reflect.apply(call, owner, args);
  });
}

/** The model gives the packet, and gets the final packet back. */
export function workflowTool<Options extends ExecuteOptions>(
  workflow: { Execute(packet: never, options: Options): unknown },
  options: Options | undefined,
  tool: ToolDescription,
): ToolSource {
  return toolOf(tool, (packet, signal) => workflow.Execute(packet, { ...options, signal } as Options));
}
