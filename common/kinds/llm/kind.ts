import { plural } from "../../base/text.ts";
import { count, number, STEP_FIELDS, text } from "../fields.ts";
import { defineKind, type ShapeOf } from "../kind.ts";
import { checkModel, checkPrompt } from "./checks.ts";
import { splitModel } from "./providers.ts";
import { confirmsAny, namesOfTools, renamedTools, toolList } from "./tools.ts";

/** Asks a language model. Its code is the prompt. */
export const llm = defineKind({
  name: "llm",
  fields: {
    ...STEP_FIELDS,
    model: text,
    baseUrl: text,
    system: text,
    temperature: number.min(0, "a number that is not negative"),
    maxTokens: count,
    schema: text,
    history: text,
    historyWindow: count.min(2, "a whole number from 2"),
    tools: toolList,
    maxSteps: count,
  },
  step: { asks: "model", asksPersonToo: ({ tools }) => confirmsAny(tools) },
  code: {
    is: "template",
    placeholder:
      "The prompt. {{packet.field}} inserts a value, and {{#if packet.field}}…{{/if}} makes a part depend on one.",
  },
  drawing: {
    layout: "card",
    icon: "sparkle",
    glyph: "m7 .5 1.7 4.8 4.8 1.7-4.8 1.7-1.7 4.8-1.7-4.8-4.8-1.7 4.8-1.7z",
    hue: "pink",
    mermaid: "{{}}",
    badges: ({ model, tools = [] }) => [
      splitModel(model)?.name.slice(0, 20),
      tools.length > 0 && plural(tools.length, "tool"),
    ],
  },
  tools: {
    llm: {
      name: "Model",
      section: "Flow",
      hint: "A step that asks a language model, which may call tools",
      preset: { label: "Model #", model: "ollama/llama3.2", code: "" },
    },
  },
  words: { noun: "llm shape" },
  ignores: ({ history, tools = [] }) => ({
    historyWindow: history === undefined && "without `history`",
    maxSteps: tools.length === 0 && "without `tools`",
  }),
  check: (shape) => [...checkPrompt(shape), ...checkModel(shape)],
  namesUsed: ({ schema, tools }) => [schema, ...namesOfTools(tools)].filter((name) => typeof name === "string"),
  renamed: ({ schema, tools }, rename) => ({
    ...(schema !== undefined && { schema: rename(schema) }),
    ...(tools && { tools: renamedTools(tools, rename) }),
  }),
});

export type ModelShape = ShapeOf<typeof llm>;
