import { titleOf } from "../../../common/base/text.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import { packetTypeOf, STYLE_FIELDS, workflowName } from "../../../common/diagram/meaning.ts";
import { assemblyOf, type Diagram, type Shape, workflowOf } from "../../../common/diagram/model.ts";
import { fieldsOf, valueText } from "../../../common/format/fields.ts";
import { holdsSource, isDecoration, isPython, isWorkflow, kindOf, ownField } from "../../../common/kinds/traits.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";
import { analyze } from "../typescript/syntax/analyze.ts";
import { findStepFunction } from "../typescript/syntax/step-function.ts";
import { type ChangeImpact, fieldChanges } from "./fields.ts";

function publicName(shape: Shape): string | undefined {
  return kindOf(shape).words.publicName?.(shape);
}

/** A label can choose which function a step calls. */
function labelMatters(diagram: Diagram, was: Shape, is: Shape): boolean {
  if (!workflowOf(diagram, is) || !holdsSource(is)) return false;
  if (languageNameOf(diagram) !== "typescript") return true;
  if (isPython(is)) return (is.code?.match(/^(async +)?def /gm) ?? []).length > 1;
  const facts = analyze(is.code ?? "");
  return findStepFunction(was, facts, "", [])?.name !== findStepFunction(is, facts, "", [])?.name;
}

function impactOf(field: string, before: Diagram, after: Diagram, was: Shape, is: Shape): ChangeImpact {
  if (STYLE_FIELDS.has(field) || (isDecoration(was) && isDecoration(is))) return "cosmetic";
  if (field === "packet" && packetTypeOf(was) === packetTypeOf(is)) return "cosmetic";
  if (field === "name" && workflowName(was) === workflowName(is)) return "cosmetic";
  switch (field) {
    case "label":
    case "name":
    case "packet":
      if (publicName(was) !== undefined && publicName(was) !== publicName(is)) return "breaking";
      return publicName(was) !== publicName(is) || labelMatters(after, was, is) ? "minor" : "cosmetic";
    case "in":
      if (assemblyOf(before, was)?.id !== assemblyOf(after, is)?.id) return isWorkflow(is) ? "breaking" : "minor";
      return workflowOf(before, was)?.id === workflowOf(after, is)?.id ? "cosmetic" : "minor";
    case "kind":
      // Nothing outside can reach a step that only uses a function.
      return isDecoration(was) || ownField(was, "use") !== undefined ? "minor" : "breaking";
    default:
      return kindOf(was).words.breakingFields?.includes(field) && fieldsOf(was).has(field) ? "breaking" : "minor";
  }
}

function mention(shape: Shape): string {
  return `the ${kindOf(shape).words.noun} ${valueText(titleOf(shape))}`;
}

export function shapeChanges(before: Diagram, after: Diagram): DiagramChange[] {
  const changes: DiagramChange[] = [];
  for (const was of before.shapes.values()) {
    const is = after.shapes.get(was.id);
    const place = { subject: "shape", shape: was.id } as const;
    if (is) {
      changes.push(
        ...fieldChanges(was, is, valueText(titleOf(is)), place, (field) => impactOf(field, before, after, was, is)),
      );
      continue;
    }
    // Only TypeScript is parsed for its exports, so other code is taken to have had some.
    const wasUsable = publicName(was) !== undefined || (holdsSource(was) && languageNameOf(before) !== "typescript");
    const impact = isDecoration(was) ? "cosmetic" : wasUsable ? "breaking" : "minor";
    changes.push({ impact, type: "removed", ...place, message: `Removed ${mention(was)}` });
  }
  for (const is of after.shapes.values()) {
    if (before.shapes.has(is.id)) continue;
    const impact = isDecoration(is) ? "cosmetic" : "minor";
    changes.push({ impact, type: "added", subject: "shape", shape: is.id, message: `Added ${mention(is)}` });
  }
  return changes;
}
