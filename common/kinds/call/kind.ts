import { STEP_FIELDS, text } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Runs another workflow on the same packet. */
export const call = defineKind({
  name: "call",
  fields: { ...STEP_FIELDS, workflow: text },
  step: { runs: ({ workflow = "" }) => workflow },
  drawing: {
    layout: "card",
    icon: "sign-in",
    glyph: "m1 7h8m-3-3 3 3-3 3m3-8.500h4v11h-4",
    hue: "purple",
    mermaid: "[[]]",
    preview: ({ workflow = "…" }) => `${workflow}.Execute(packet)`,
  },
  tools: {
    call: {
      name: "Call",
      section: "Flow",
      rank: 40,
      hint: "Runs another workflow on the packet",
      preset: { label: "Call #" },
    },
  },
  form: { workflow: { label: "Calls", placeholder: "Choose a workflow", picks: "workflow" } },
  words: {
    noun: "call shape",
    noCode: () => "This step runs another workflow on the packet. Choose it under Calls, in Properties.",
    breakingFields: ["workflow"],
  },
  renamed: ({ workflow }, rename) => (workflow === undefined ? {} : { workflow: rename(workflow) }),
});
