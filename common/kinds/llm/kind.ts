import { plural } from "../../base/text.ts";
import { count, flag, STEP_FIELDS, text } from "../fields.ts";
import { defineKind, type ShapeOf } from "../kind.ts";
import { checkPrompt } from "./checks.ts";
import { LOCAL_MODEL, splitModel } from "./providers.ts";
import { MODEL_FIELDS } from "./settings.ts";
import { confirmsAny, namesOfTools, renamedTools, toolList } from "./tools.ts";

/** Asks a language model. Its code is the prompt. */
export const llm = defineKind({
  name: "llm",
  fields: {
    ...STEP_FIELDS,
    ...MODEL_FIELDS,
    system: text,
    attach: text,
    schema: text,
    history: text,
    historyWindow: count.min(2, "a whole number from 2"),
    summarize: flag,
    tools: toolList,
    maxSteps: count,
  },
  step: { asks: "model", asksPersonToo: ({ tools }) => confirmsAny(tools) },
  code: {
    is: "template",
    placeholder:
      "The prompt. {{packet.field}} inserts a value, {{#if packet.field}}…{{/if}} makes a part depend on one, and {{#each packet.list as item}}…{{/each}} repeats a part.",
  },
  drawing: {
    layout: "card",
    icon: "sparkle",
    glyph: "m7 .5 1.7 4.8 4.8 1.7-4.8 1.7-1.7 4.8-1.7-4.8-4.8-1.7 4.8-1.7z",
    hue: "pink",
    mermaid: "{{}}",
    badges: ({ model, tools = [] }) => [
      (splitModel(model)?.name ?? model)?.slice(0, 20),
      tools.length > 0 && plural(tools.length, "tool"),
    ],
  },
  tools: {
    llm: {
      name: "Model",
      section: "Flow",
      hint: "A step that asks a language model, which may call tools",
      preset: { label: "Model #", model: LOCAL_MODEL, code: "" },
    },
  },
  words: { noun: "llm shape" },
  ignores: ({ history, tools = [] }) => ({
    historyWindow: history === undefined && "without `history`",
    summarize: history === undefined && "without `history`",
    maxSteps: tools.length === 0 && "without `tools`",
  }),
  // The model depends on the diagram's `models`, so it is checked as the step is compiled.
  check: checkPrompt,
  namesUsed: ({ schema, tools }) => [schema, ...namesOfTools(tools)].filter((name) => typeof name === "string"),
  renamed: ({ schema, tools }, rename) => ({
    ...(schema !== undefined && { schema: rename(schema) }),
    ...(tools && { tools: renamedTools(tools, rename) }),
  }),
});

export type ModelShape = ShapeOf<typeof llm>;
