import { CONTAINER_FIELDS, count, STEP_FIELDS, text } from "../fields.ts";
import { defineKind } from "../kind.ts";
import { packetTypeOf, workflowName } from "./names.ts";

/** The chain of steps in it becomes `Execute(packet)`. It can itself be a step of another. */
export const workflow = defineKind({
  name: "workflow",
  fields: { ...CONTAINER_FIELDS, ...STEP_FIELDS, packet: text, name: text, description: text, tokenBudget: count },
  members: "steps",
  step: { standsAlone: true, runs: workflowName },
  code: { is: "generated", placeholder: "Generating…" },
  drawing: {
    layout: "frame",
    icon: "type-hierarchy-sub",
    glyph: "m.5 1h5v4.5h-5zm8 7.5h5v4.5h-5zm-5.5-3v5.2h5.5",
    hue: "purple",
    cornerRadius: 14,
    size: { width: 304, height: 192 },
    emptyHint: "Drop steps here and connect them",
  },
  tools: {
    workflow: {
      name: "Workflow",
      section: "Flow",
      rank: 10,
      key: "W",
      hint: "Turns a chain of steps into Execute(packet)",
      preset: { label: "Packet#Workflow" },
    },
  },
  form: {
    packet: { label: "Packet type", implied: (shape) => packetTypeOf({ ...shape, packet: undefined }) },
    name: { label: "Name in code", implied: (shape) => workflowName({ ...shape, name: undefined }) },
    description: {
      label: "Description",
      placeholder: "for a model that calls it",
      prose: true,
      shown: (_, { language }) => language === "typescript",
    },
    tokenBudget: {
      label: "Token budget",
      placeholder: "no limit",
      shown: (_, { language }) => language === "typescript",
    },
  },
  words: { noun: "workflow", publicName: (shape) => `${workflowName(shape)}(${packetTypeOf(shape)})` },
});
