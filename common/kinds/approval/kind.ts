import * as z from "zod";
import { plural, titleOf } from "../../base/text.ts";
import { STEP_FIELDS, text } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Waits for a person's yes or no, choice or text. Its code is the message. */
export const approval = defineKind({
  name: "approval",
  fields: {
    ...STEP_FIELDS,
    answer: z.enum(["yesOrNo", "text"], "yesOrNo or text"),
    choices: z.array(text, "a list of texts; put a number in quotes").readonly(),
  },
  step: { asks: "person", answersYesOrNo: ({ answer, choices }) => answer !== "text" && !choices },
  code: { is: "template", placeholder: "What to ask. {{packet.field}} inserts a value." },
  drawing: {
    layout: "card",
    icon: "person",
    glyph: "m4 4a3 3 0 1 1 6 0 3 3 0 1 1-6 0m-2.5 9.5a5.5 5.5 0 0 1 11 0",
    hue: "orange",
    mermaid: "[/\\]",
    badges: ({ answer, choices }) => [choices ? plural(choices.length, "choice") : answer === "text" && "text"],
  },
  tools: {
    approval: {
      name: "Approval",
      section: "Flow",
      hint: "A step that waits for a person's yes or no, choice or text",
      preset: { label: "Approval #", code: "" },
    },
  },
  form: {
    answer: { label: "Answer" },
    choices: { label: "Choices", placeholder: "one a line" },
  },
  words: { noun: "approval shape" },
  ignores: ({ choices }) => ({ answer: choices !== undefined && "beside `choices`" }),
  check: (shape) => {
    const { choices } = shape;
    if (!choices || (choices.length > 0 && new Set(choices.filter((choice) => choice.trim())).size === choices.length))
      return [];
    const message = `Step "${titleOf(shape)}" needs at least one choice, and none that is empty or repeated.`;
    return [{ code: "bad-choices", severity: "error", message, field: "choices" }];
  },
});
