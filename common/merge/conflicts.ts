import type { Diagnostic, Fix, Resolution } from "../base/diagnostic.ts";
import { titleOf } from "../base/text.ts";
import type { Diagram, Shape } from "../diagram/model.ts";
import { connectorTitle, fieldsOf, valueText, withField } from "../format/fields.ts";
import type { PreservedText } from "../kinds/fields.ts";
import { markedConflicts } from "./markers.ts";

export type Conflict = NonNullable<Shape["conflicts"]>[number];
export type Mergeable = PreservedText & Pick<Shape, "conflicts">;
type Place = Omit<Resolution, "keep">;
type Choice = readonly [title: string, keep: Resolution["keep"]];

const EITHER: readonly Choice[] = [
  ["Keep ours", "ours"],
  ["Take theirs", "theirs"],
];

export function fieldInConflict(conflict: Conflict): string | undefined {
  return "field" in conflict ? conflict.field : undefined;
}

export function withConflict<Item extends Mergeable>(record: Item, conflict: Conflict): Item {
  return withField(record, "conflicts", [...(record.conflicts ?? []), conflict]);
}

function diagnosticOf(message: string, help: string, place: Place, choices: readonly Choice[]): Diagnostic {
  const [fix, ...otherFixes] = choices.map(([title, keep]): Fix => ({ title, action: "resolve", ...place, keep }));
  const { field: _, ...where } = place;
  return { code: "merge-conflict", severity: "error", message, help, ...where, fix, otherFixes };
}

function notedConflicts(diagram: Diagram, record: Mergeable, title: string, place: Place): Diagnostic[] {
  return (record.conflicts ?? []).map((conflict) => {
    if ("deletedBy" in conflict) {
      const [deleter, keeper] =
        conflict.deletedBy === "ours" ? (["ours", "theirs"] as const) : (["theirs", "ours"] as const);
      const message = `The merge kept ${title}: ${deleter} deleted it, but ${keeper} edited it or still uses it.`;
      return diagnosticOf(message, "Choose in Problems, or in the file delete it or its `conflicts`.", place, [
        ["Keep it", keeper],
        ["Delete it", deleter],
      ]);
    }
    const { field, side, value } = conflict;
    const spell = (found: unknown): string => {
      const shape = ["in", "from", "to"].includes(field) && typeof found === "string" && diagram.shapes.get(found);
      return valueText(shape ? titleOf(shape) : found);
    };
    const [kept, other] = [spell(fieldsOf(record).get(field)), spell(value)];
    const [ours, theirs] = side === "ours" ? [other, kept] : [kept, other];
    const message = `The sides of a merge disagree on ${valueText(field)} of ${title}: ours has ${ours}, theirs has ${theirs}.`;
    return diagnosticOf(
      message,
      "Choose in Problems, or in the file set it and remove `conflicts`.",
      { ...place, field },
      EITHER,
    );
  });
}

function codeConflicts(shape: Shape): Diagnostic[] {
  return markedConflicts(shape.code).map(({ line, endLine, endColumn }) => ({
    ...diagnosticOf(
      `Both sides of a merge changed the same lines of "${titleOf(shape)}".`,
      "Leave the lines that you want, and remove the three markers.",
      { shape: shape.id, field: "code", line },
      [...EITHER, ["Keep both", "both"]],
    ),
    column: 1,
    endLine,
    endColumn,
  }));
}

/** An error for each conflict that a merge has left, with the ways to settle it. */
export function conflictsIn(diagram: Diagram): Diagnostic[] {
  const found = notedConflicts(diagram, diagram.settings, "the diagram", {});
  for (const shape of diagram.shapes.values()) {
    if (shape.conflicts) found.push(...notedConflicts(diagram, shape, `"${titleOf(shape)}"`, { shape: shape.id }));
    found.push(...codeConflicts(shape));
  }
  for (const connector of diagram.connectors.values()) {
    if (!connector.conflicts) continue;
    const place = { connector: connector.id, shape: typeof connector.from === "string" ? connector.from : undefined };
    found.push(...notedConflicts(diagram, connector, `the connector ${connectorTitle(diagram, connector)}`, place));
  }
  return found;
}

/** Code with markers in it cannot be parsed, so the compiler's complaints about it are only noise. */
export function withoutMarkerNoise(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const isConflict = ({ code }: Diagnostic): boolean => code === "merge-conflict";
  const marked = new Set(diagnostics.filter((found) => isConflict(found) && found.line).map(({ shape }) => shape));
  return diagnostics.filter((found) => isConflict(found) || !marked.has(found.shape));
}
