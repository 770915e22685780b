import { duration, STEP_FIELDS } from "../../../../common/kinds/fields.ts";
import { defineKind } from "../../../../common/kinds/kind.ts";

export const wait = defineKind({
  name: "wait",
  fields: { ...STEP_FIELDS, waitMs: duration },
  step: {},
  drawing: { layout: "card", icon: "watch", hue: "teal", preview: ({ waitMs = 0 }) => `${waitMs} ms` },
  tools: {
    wait: { name: "Wait", section: "Flow", hint: "Pauses the run", preset: { label: "Wait #", waitMs: 1000 } },
  },
  form: { waitMs: { label: "Pause (ms)" } },
  words: { noun: "wait step" },
  check: ({ waitMs }) =>
    waitMs === undefined ? [{ code: "bad-wait", severity: "error", message: "Say how long to wait." }] : [],
});
