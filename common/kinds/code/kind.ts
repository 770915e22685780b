import * as z from "zod";
import { STEP_FIELDS } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** A module. In a workflow's chain, its function is a step. */
export const code = defineKind({
  name: "code",
  fields: { ...STEP_FIELDS, language: z.enum(["typescript", "tsx", "python"], "typescript, tsx or python") },
  step: { standsAlone: true },
  code: { is: "source" },
  drawing: {
    layout: "card",
    icon: "code",
    badges: ({ language, file }) => [language === "python" && !file && "Python"],
  },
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
    python: {
      name: "Python",
      section: "Flow",
      rank: 25,
      icon: "snake",
      hint: "A Python function that works on a workflow's packet",
      preset: { label: "Step #", language: "python" },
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
      label: "Language",
      titles: { typescript: "TypeScript", tsx: "TSX" },
      shown: ({ file = "" }, { language }) => language === "typescript" && !/\.py$/i.test(file),
    },
  },
  words: { noun: "code shape" },
});
