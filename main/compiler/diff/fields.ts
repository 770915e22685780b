import { oneLine } from "../../../common/base/text.ts";
import { sameValue } from "../../../common/diagram/store.ts";
import { fieldsOf, valueText } from "../../../common/format/fields.ts";
import type { PreservedText } from "../../../common/kinds/fields.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";

export type ChangeImpact = DiagramChange["impact"];

function wording(field: string, title: string, before: unknown, after: unknown): string {
  if (field === "code") return `Changed the code of ${title}`;
  if (field !== "at") return `Changed ${oneLine(field)} of ${title} from ${valueText(before)} to ${valueText(after)}`;
  const isResized = Array.isArray(before) && Array.isArray(after) && sameValue(before.slice(0, 2), after.slice(0, 2));
  return `${isResized ? "Resized" : "Moved"} ${title}`;
}

/** A change for each field in which two versions of a record differ. Comments and unknown fields are cosmetic. */
export function fieldChanges(
  was: PreservedText,
  is: PreservedText,
  title: string,
  place: Pick<DiagramChange, "subject" | "shape" | "connector">,
  impactOf: (field: string) => ChangeImpact,
): DiagramChange[] {
  const [old, fresh] = [fieldsOf(was), fieldsOf(is)];
  const unknown = new Set([was, is].flatMap((record) => record.unknown ?? []).map(([name]) => name));
  const changes = [...new Set([...old.keys(), ...fresh.keys()])].sort().flatMap((field): DiagramChange[] => {
    const [before, after] = [old.get(field), fresh.get(field)];
    if (sameValue(before, after)) return [];
    const impact = unknown.has(field) ? "cosmetic" : impactOf(field);
    const message = wording(field, title, before, after);
    return [{ impact, type: "changed", ...place, message, field, ...(field !== "code" && { before, after }) }];
  });
  if (!sameValue(was.comments, is.comments))
    changes.push({ impact: "cosmetic", type: "changed", ...place, message: `Changed the comments on ${title}` });
  return changes;
}
