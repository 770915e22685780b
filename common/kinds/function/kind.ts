import type { Diagnostic } from "../../base/diagnostic.ts";
import { nearestName } from "../../base/names.ts";
import { oneLine, titleOf } from "../../base/text.ts";
import { argumentList, callText, expressionsIn, mapExpressions, namesIn, withArguments } from "../arguments.ts";
import { type BaseShape, STEP_FIELDS, text } from "../fields.ts";
import { defineKind, type ShapeOf } from "../kind.ts";
import { STANDARD_STEPS } from "./standard.ts";
import { calleeText, parseUse, STANDARD } from "./use.ts";

function checkUse(shape: BaseShape & { readonly use?: string }): Diagnostic[] {
  const fault = (problem: string, help: string): Diagnostic[] => [
    { code: "bad-use", severity: "error", message: `Step "${titleOf(shape)}" ${problem}.`, help, field: "use" },
  ];
  const use = parseUse(shape.use);
  if (!use)
    return fault(
      shape.use ? `uses "${oneLine(shape.use)}", which names no function` : "does not say which function to use",
      "Set `use` to MODULE#EXPORT, as in node:path#basename, or to a name that the diagram exports.",
    );
  if (use.module !== STANDARD || STANDARD_STEPS.has(use.name)) return [];
  const nearest = nearestName(use.name, STANDARD_STEPS.keys());
  return fault(
    `uses "${use.name}", which is not a standard step`,
    nearest ? `Did you mean "${nearest}"?` : `They are ${[...STANDARD_STEPS.keys()].join(", ")}.`,
  );
}

function visibleNames(text: string | undefined): string[] {
  const use = parseUse(text);
  return use && use.module === undefined ? [use.name] : [];
}

/** Calls any exported function, with no code around it. */
export const functionKind = defineKind({
  name: "function",
  fields: { ...STEP_FIELDS, use: text, with: withArguments },
  step: {},
  drawing: {
    layout: "card",
    icon: "function",
    glyph: "m11 1.500c-3-1-4 .5-4.200 3l-.6 5c-.2 2.500-1.200 4-3.700 3m1.500-7h6",
    hue: "teal",
    preview: (shape) => {
      const use = parseUse(shape.use);
      return use ? callText(calleeText(use), argumentList(shape.with)) : "…";
    },
  },
  tools: {
    function: {
      name: "Function",
      section: "Flow",
      rank: 35,
      hint: "A step that calls a function from a package, a file or the diagram",
      preset: { label: "Function #" },
    },
  },
  form: { use: { label: "Uses", placeholder: "Choose a function", picks: "function" } },
  words: {
    noun: "function step",
    noCode: () => "This step calls a function. Choose it, and what it is given, in Properties.",
  },
  check: checkUse,
  namesUsed: (shape) => namesIn([...visibleNames(shape.use), ...expressionsIn(shape.with)]),
  renamed: (shape, rename) => ({
    ...(shape.use !== undefined && visibleNames(shape.use).length > 0 && { use: rename(shape.use) }),
    ...(shape.with && { with: mapExpressions(shape.with, rename) }),
  }),
});

export type FunctionShape = ShapeOf<typeof functionKind>;
