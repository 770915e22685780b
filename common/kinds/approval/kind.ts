import { STEP_FIELDS } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Waits for a person's yes or no. Its code is the message. */
export const approval = defineKind({
  name: "approval",
  fields: STEP_FIELDS,
  step: { asks: "person", answersYesOrNo: true },
  code: { is: "template", placeholder: "What to ask. {{packet.field}} inserts a value." },
  drawing: {
    layout: "card",
    icon: "person",
    glyph: "m4 4a3 3 0 1 1 6 0 3 3 0 1 1-6 0m-2.5 9.5a5.5 5.5 0 0 1 11 0",
    hue: "orange",
    mermaid: "[/\\]",
  },
  tools: {
    approval: {
      name: "Approval",
      section: "Flow",
      hint: "A step that waits for a person's yes or no",
      preset: { label: "Approval #", code: "" },
    },
  },
  words: { noun: "approval shape" },
});
