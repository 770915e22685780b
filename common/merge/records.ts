import { sameValue } from "../diagram/store.ts";
import { fieldsOf, withField } from "../format/fields.ts";
import type { PreservedText } from "../kinds/fields.ts";
import { type Conflict, type Mergeable, withConflict } from "./conflicts.ts";
import { mergeLines, type Stretch } from "./lines.ts";
import { betweenMarkers } from "./markers.ts";

/** A merged value, once with each clash settled our way and once theirs. Without a clash the two are equal. */
type Outcome = readonly [ours: unknown, theirs: unknown];

/** Lists whose order means nothing. */
const SETS = new Set(["allowScripts", "files", "references", "tools"]);

/** Two edits to one entry that is more than a name must clash, not come out as two entries. */
function isNames(list: unknown): list is string[] | undefined {
  return list === undefined || (Array.isArray(list) && list.every((item) => typeof item === "string"));
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function joined(stretches: readonly Stretch[], settle: (ours: string, theirs: string) => string): string {
  return stretches.map((part) => (typeof part === "string" ? part : settle(part.ours, part.theirs))).join("");
}

function mergeMaps(...maps: Record<string, unknown>[]): Outcome {
  const [base, ours, theirs] = maps.map((map) => new Map(Object.entries(map)));
  const keys = [...new Set(maps.flatMap((map) => Object.keys(map)))];
  const outcomes = keys.map((key) => [key, mergeValue(base?.get(key), ours?.get(key), theirs?.get(key))] as const);
  const settled = (side: 0 | 1): unknown =>
    Object.fromEntries(
      outcomes.flatMap(([key, outcome]) => (outcome[side] === undefined ? [] : [[key, outcome[side]]])),
    );
  return [settled(0), settled(1)];
}

function mergeValue(base: unknown, ours: unknown, theirs: unknown): Outcome {
  if (sameValue(ours, theirs) || sameValue(base, theirs)) return [ours, ours];
  if (sameValue(base, ours)) return [theirs, theirs];
  if (isMap(ours) && isMap(theirs)) return mergeMaps(isMap(base) ? base : {}, ours, theirs);
  if (typeof base !== "string" || typeof ours !== "string" || typeof theirs !== "string") return [ours, theirs];
  const stretches = mergeLines(base, ours, theirs);
  return [joined(stretches, (own) => own), joined(stretches, (_, other) => other)];
}

/** What either side added stays, and what either removed goes. */
function mergeLists<Item>(
  base: readonly Item[] = [],
  ours: readonly Item[] = [],
  theirs: readonly Item[] = [],
): readonly Item[] | undefined {
  const has = (list: readonly Item[], item: Item): boolean => list.some((other) => sameValue(other, item));
  const merged = sameValue(base, ours)
    ? theirs
    : [
        ...ours.filter((item) => has(theirs, item) || !has(base, item)),
        ...theirs.filter((item) => !has(ours, item) && !has(base, item)),
      ];
  return merged.length > 0 ? merged : undefined;
}

function mergeCode(base: unknown, ours: unknown, theirs: unknown): unknown {
  if (sameValue(ours, theirs) || sameValue(base, theirs)) return ours;
  if (sameValue(base, ours)) return theirs;
  return joined(mergeLines(String(base ?? ""), String(ours ?? ""), String(theirs ?? "")), betweenMarkers);
}

/** Merges a record that both sides have, field by field. A field in conflict keeps our value, and notes theirs. */
export function mergeRecord<Item extends Mergeable>(base: Item | undefined, ours: Item, theirs: Item): Item {
  const [old, own, other] = [fieldsOf(base), fieldsOf(ours), fieldsOf(theirs)];
  const isUnknown = (name: string): boolean =>
    [ours, theirs].some(({ unknown }: PreservedText) => unknown?.some(([found]) => found === name));
  let merged = withField(ours, "comments", mergeLists(base?.comments, ours.comments, theirs.comments));
  merged = withField(merged, "conflicts", mergeLists<Conflict>(base?.conflicts, ours.conflicts, theirs.conflicts));
  for (const name of new Set([...own.keys(), ...other.keys()])) {
    const values = [old.get(name), own.get(name), other.get(name)] as const;
    if (name === "conflicts" || sameValue(values[1], values[2])) continue;
    if (name === "code" && !isUnknown(name)) {
      merged = withField(merged, name, mergeCode(...values));
      continue;
    }
    if (SETS.has(name) && values.every(isNames)) {
      merged = withField(merged, name, mergeLists(...values.filter(isNames)));
      continue;
    }
    const [kept, value] = mergeValue(...values);
    merged = withField(merged, name, kept, !isUnknown(name));
    if (!sameValue(kept, value)) merged = withConflict(merged, { field: name, side: "theirs", value });
  }
  return merged;
}

/** Merges a record that either side may lack. One that was deleted and also edited stays, and notes who deleted it. */
export function mergeOrDelete<Item extends Mergeable>(
  [base, ours, theirs]: readonly (Item | undefined)[],
  merge: (base: Item | undefined, ours: Item, theirs: Item) => Item,
  isEdited: (base: Item, survivor: Item) => boolean,
): Item | undefined {
  if (ours && theirs) return merge(base, ours, theirs);
  const survivor = ours ?? theirs;
  if (!base || !survivor) return survivor;
  return isEdited(base, survivor) ? withConflict(survivor, { deletedBy: ours ? "theirs" : "ours" }) : undefined;
}
