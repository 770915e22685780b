import { oneLine, titleOf } from "../../../common/base/text.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import { packetTypeOf, STYLE_FIELDS, workflowName } from "../../../common/diagram/meaning.ts";
import { assemblyOf, type Diagram, labelOf, type Shape, workflowOf } from "../../../common/diagram/model.ts";
import { valueText } from "../../../common/format/fields.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";
import { analyze } from "../typescript/syntax/analyze.ts";
import { findStepFunction } from "../typescript/syntax/step-function.ts";
import { type ChangeImpact, fieldChanges } from "./fields.ts";

/** An image with a label is written beside the program. */
function isDecoration({ kind, label }: Shape): boolean {
  return kind === "note" || kind === "group" || (kind === "image" && label === undefined);
}

/** The name by which something outside a shape reaches it, if anything does. */
function publicName(shape: Shape): string | undefined {
  if (shape.kind === "workflow") return `${workflowName(shape)}(${packetTypeOf(shape)})`;
  return ["assembly", "file", "image"].includes(shape.kind) && !isDecoration(shape) ? labelOf(shape) : undefined;
}

/** A label can choose which function a step calls. */
function labelMatters(diagram: Diagram, was: Shape, is: Shape): boolean {
  if (!workflowOf(diagram, is) || is.kind !== "code") return false;
  if (languageNameOf(diagram) !== "typescript") return true;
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
      if (assemblyOf(before, was)?.id !== assemblyOf(after, is)?.id)
        return is.kind === "workflow" ? "breaking" : "minor";
      return workflowOf(before, was)?.id === workflowOf(after, is)?.id ? "cosmetic" : "minor";
    case "kind":
      return isDecoration(was) ? "minor" : "breaking";
    case "workflow":
      return was.workflow === undefined ? "minor" : "breaking";
    default:
      return "minor";
  }
}

function mention(shape: Shape): string {
  return `the ${oneLine(shape.kind)}${["code", "end", "llm", "approval", "call"].includes(shape.kind) ? " shape" : ""} ${valueText(titleOf(shape))}`;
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
    const wasUsable = publicName(was) !== undefined || (was.kind === "code" && languageNameOf(before) !== "typescript");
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
