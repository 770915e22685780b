import { STEP_FIELDS } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Finishes a run. */
export const end = defineKind({
  name: "end",
  fields: { start: STEP_FIELDS.start },
  step: { endsRun: true },
  drawing: { layout: "pill", icon: "stop-circle", hue: "grey", size: { width: 80, height: 40 }, mermaid: "(())" },
  tools: { end: { name: "End", section: "Flow", rank: 90, hint: "Finishes the run", preset: { label: "End" } } },
  words: { noun: "end shape" },
});
