import type { Fields, Snapshot } from "./snapshot.ts";
import { isFields, isList, isSameSnapshot, tagOf, takeSnapshot } from "./snapshot.ts";

/** A snapshot holds something that cannot be made again. */
export class RestoreError extends Error {}

function restoreFields(fields: Fields, path: string): object {
  return Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, restore(field, `${path}.${key}`)]));
}

/** The value of which a snapshot was taken. */
export function restore(snapshot: Snapshot, path = "packet"): unknown {
  if (isList(snapshot)) return snapshot.map((item, index) => restore(item, `${path}[${index}]`));
  if (!isFields(snapshot)) return snapshot;
  const tag = tagOf(snapshot);
  if (!tag) return restoreFields(snapshot, path);
  const { $type, text = "", value } = tag;
  if ($type === "undefined") return undefined;
  if ($type === "number") return Number(text);
  if ($type === "bigint" && /^-?\d+$/.test(text)) return BigInt(text);
  if ($type === "Date") return new Date(text);
  if ($type === "object" && isFields(value)) return restoreFields(value, path);
  if (isList(value)) {
    const items = restore(value, path) as [unknown, unknown][];
    if ($type === "Set") return new Set(items);
    if ($type === "Map" && value.every(isList)) return new Map(items);
  }
  const why = $type === "omitted" ? "was too large to record" : `(${$type}) cannot be made from its record`;
  throw new RestoreError(`${path} ${why}.`);
}

/** An array's items or an object's fields, by key. */
export function partsOf(snapshot: Snapshot): Map<string, Snapshot> | undefined {
  const inner = tagOf(snapshot) ? tagOf(snapshot)?.value : snapshot;
  const hasParts = isFields(inner) || isList(snapshot);
  return hasParts ? new Map(Object.entries(inner ?? {})) : undefined;
}

/** Whether both have parts, and of the same kind. */
export function isAlike(before: Snapshot, after: Snapshot): boolean {
  const areAlike = isList(before) === isList(after) && tagOf(before)?.$type === tagOf(after)?.$type;
  return areAlike && partsOf(before) !== undefined && partsOf(after) !== undefined;
}

function planEdit(target: object, before: Snapshot, after: Snapshot, path: string): (() => boolean)[] {
  const [old, fresh] = [partsOf(before) ?? new Map<string, Snapshot>(), partsOf(after) ?? new Map<string, Snapshot>()];
  const changes: (() => boolean)[] = [];
  if (Object.isFrozen(target)) throw new RestoreError(`${path} is frozen.`);
  if (Array.isArray(target) && fresh.size !== old.size) {
    if (target.length !== old.size) throw new RestoreError(`${path} is shown in part, so its length cannot change.`);
    changes.push(() => Reflect.set(target, "length", fresh.size));
  }
  for (const key of old.keys()) if (!fresh.has(key)) changes.push(() => Reflect.deleteProperty(target, key));
  for (const [key, part] of fresh) {
    const was = old.get(key);
    if (isSameSnapshot(was, part)) continue;
    if (was !== undefined && isAlike(was, part)) {
      changes.push(...planEdit(Reflect.get(target, key), was, part, `${path}.${key}`));
    } else {
      const field = { value: restore(part, `${path}.${key}`), writable: true, enumerable: true };
      changes.push(() =>
        Reflect.defineProperty(target, key, was === undefined ? { ...field, configurable: true } : field),
      );
    }
  }
  return changes;
}

/** Makes a live packet match an edited snapshot of it. What was not edited stays the very same object. */
export function editInPlace(packet: unknown, edited: Snapshot): void {
  const before = takeSnapshot(packet);
  if (isSameSnapshot(before, edited)) return;
  if (typeof packet !== "object" || packet === null || !isAlike(before, edited))
    throw new RestoreError("Only a packet's fields can be edited; it cannot be replaced as a whole.");
  const refused = planEdit(packet, before, edited, "packet").filter((change) => !change());
  if (refused.length > 0) throw new RestoreError("Some of the packet's fields are read-only, and have not changed.");
}
