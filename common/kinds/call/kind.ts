import { titleOf } from "../../base/text.ts";
import { callText, expressionsIn, isList, mapExpressions, namesIn, withArguments } from "../arguments.ts";
import { STEP_FIELDS, text } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Runs another workflow on the same packet, or on one that `with` builds. */
export const call = defineKind({
  name: "call",
  fields: { ...STEP_FIELDS, workflow: text, with: withArguments },
  step: { runs: ({ workflow = "" }) => workflow },
  drawing: {
    layout: "card",
    icon: "sign-in",
    glyph: "m1 7h8m-3-3 3 3-3 3m3-8.500h4v11h-4",
    hue: "purple",
    mermaid: "[[]]",
    preview: ({ workflow = "…", with: given }) =>
      given ? callText(`${workflow}.Execute`, [given]) : `${workflow}.Execute(packet)`,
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
    noCode: () => "This step runs another workflow. Choose it under Calls, in Properties.",
    breakingFields: ["workflow"],
  },
  check: (shape) =>
    isList(shape.with)
      ? [
          {
            code: "bad-with",
            severity: "error",
            message: `The \`with\` of step "${titleOf(shape)}" is a list, but a workflow takes one packet.`,
            help: "Give the packet's fields as a map, as in { text: packet.name }.",
            field: "with",
          },
        ]
      : [],
  namesUsed: (shape) => namesIn(expressionsIn(shape.with)),
  renamed: ({ workflow, with: given }, rename) => ({
    ...(workflow !== undefined && { workflow: rename(workflow) }),
    ...(given && { with: mapExpressions(given, rename) }),
  }),
});
