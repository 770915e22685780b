import * as z from "zod";
import { STEP_FIELDS } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** A module. In a workflow's chain, its function is a step. */
export const code = defineKind({
  name: "code",
  fields: { ...STEP_FIELDS, language: z.enum(["typescript", "tsx"], "typescript or tsx") },
  step: { standsAlone: true },
  code: { is: "source" },
  drawing: { layout: "card", icon: "code" },
  tools: {
    code: {
      name: "Code",
      section: "Program",
      rank: 10,
      key: "C",
      hint: "A piece of code. What it exports needs no import",
      preset: { label: "Shape #", code: "" },
    },
    step: {
      name: "Step",
      section: "Flow",
      rank: 20,
      key: "S",
      icon: "symbol-method",
      hint: "A function that works on a workflow's packet",
      preset: { label: "Step #" },
    },
    decision: {
      name: "Decision",
      section: "Flow",
      rank: 30,
      key: "D",
      icon: "git-branch",
      hint: "A step that answers yes or no",
      preset: { label: "Decision #", look: "diamond" },
    },
  },
  form: {
    language: {
      label: "JSX",
      switchesTo: "tsx",
      shown: (_, { language }) => language === "typescript",
    },
  },
  words: { noun: "code shape" },
});
