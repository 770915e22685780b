import { oneLine } from "../../../common/base/text.ts";
import { sameValue } from "../../../common/diagram/store.ts";
import { fieldsOf, valueText } from "../../../common/format/fields.ts";
import type { PreservedText } from "../../../common/kinds/fields.ts";
import { isMap } from "../../../common/merge/records.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";

export type ChangeImpact = DiagramChange["impact"];

/** A map that is too long to show whole, such as `models`, is told by the entries that differ. */
function changedParts(path: string, before: unknown, after: unknown): [path: string, was: unknown, is: unknown][] {
  const isCut = [before, after].some((value) => valueText(value).endsWith("…"));
  if (!isCut || !isMap(before) || !isMap(after)) return [[path, before, after]];
  const [old, fresh] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return Object.keys({ ...before, ...after })
    .filter((key) => !sameValue(old.get(key), fresh.get(key)))
    .flatMap((key) => changedParts(`${path}.${key}`, old.get(key), fresh.get(key)));
}

function wording(field: string, title: string, before: unknown, after: unknown): string {
  if (field === "code") return `Changed the code of ${title}`;
  if (field !== "at") {
    const parts = changedParts(field, before, after).map(
      ([path, was, is]) => `${oneLine(path)} of ${title} from ${valueText(was)} to ${valueText(is)}`,
    );
    return `Changed ${parts.join(", and ")}`;
  }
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
