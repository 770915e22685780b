import { isAlike, partsOf, RestoreError, restore } from "./restore.ts";
import type { Fields, Snapshot } from "./snapshot.ts";
import { isList, isSameSnapshot, tagOf } from "./snapshot.ts";

/** What a step did to the packet, by paths such as `packet.items.0.price`. */
export interface PacketChanges {
  readonly set?: Fields;
  /** Items put at the end of a list, which is made if it is missing. */
  readonly append?: { readonly [path: string]: readonly Snapshot[] };
  readonly unset?: readonly string[];
}

export function pathTo(parent: string, key: string): string {
  return `${parent}.${key.replace(/[.\\]/g, "\\$&")}`;
}

export function keysOf(path: string): string[] {
  return [...`.${path}`.matchAll(/\.((?:\\.|[^.\\])*)/gs)].map(([, key = ""]) => key.replace(/\\(.)/gs, "$1"));
}

export function pathsOf({ set = {}, append = {}, unset = [] }: PacketChanges): string[] {
  return [...Object.keys(set), ...Object.keys(append), ...unset];
}

export function changesBetween(input: Snapshot, output: Snapshot): PacketChanges {
  const set: Record<string, Snapshot> = {};
  const append: Record<string, readonly Snapshot[]> = {};
  const unset: string[] = [];
  const visit = (before: Snapshot | undefined, after: Snapshot, path: string): void => {
    if (isSameSnapshot(before, after)) return;
    if (isList(after) && after.length > 0 && before === undefined) {
      append[path] = after;
    } else if (isList(before) && isList(after) && after.length >= before.length) {
      for (const [index, item] of before.entries()) visit(item, after[index] ?? null, `${path}.${index}`);
      if (after.length > before.length) append[path] = after.slice(before.length);
    } else if (before !== undefined && !isList(after) && isAlike(before, after)) {
      const [old, fresh] = [partsOf(before), partsOf(after)];
      for (const key of old?.keys() ?? []) if (!fresh?.has(key)) unset.push(pathTo(path, key));
      for (const [key, part] of fresh ?? []) visit(old?.get(key), part, pathTo(path, key));
    } else {
      set[path] = after;
    }
  };
  visit(input, output, "packet");
  return Object.fromEntries(Object.entries({ set, append, unset }).filter(([, part]) => Object.keys(part).length > 0));
}

/** Lets one walk change both live objects and snapshots. */
interface Medium {
  make(snapshot: Snapshot, path: string): unknown;
  fieldsOf(value: object): unknown;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function isPlain(value: unknown): value is object {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype && !("$type" in value);
}

function ownField(owner: object, key: string): unknown {
  return Object.hasOwn(owner, key) ? Reflect.get(owner, key) : undefined;
}

function apply(holder: object, { set = {}, append = {}, unset = [] }: PacketChanges, medium: Medium): void {
  const put = <Value>(owner: object, key: string, value: Value, path: string): Value => {
    if (!Reflect.defineProperty(owner, key, { value, writable: true, enumerable: true, configurable: true }))
      throw new RestoreError(`${path} is read-only.`);
    return value;
  };
  const placeOf = (path: string): [owner: object, key: string] => {
    const keys = keysOf(path);
    let owner = holder;
    for (const key of keys.slice(0, -1)) {
      const value = ownField(owner, key);
      const fields = isObject(value) && medium.fieldsOf(value);
      owner = isObject(fields) ? fields : put(owner, key, {}, path);
    }
    return [owner, keys.at(-1) ?? ""];
  };
  for (const path of unset) Reflect.deleteProperty(...placeOf(path));
  for (const [path, snapshot] of Object.entries(set)) {
    const [owner, key] = placeOf(path);
    const [old, value] = [ownField(owner, key), medium.make(snapshot, path)];
    // An object is set whole only where there was none, so one that is there now is a parallel branch's.
    put(owner, key, isPlain(old) && isPlain(value) ? { ...old, ...value } : value, path);
  }
  for (const [path, items] of Object.entries(append)) {
    const [owner, key] = placeOf(path);
    const old = ownField(owner, key);
    const list: unknown[] = Array.isArray(old) ? old : put(owner, key, [], path);
    for (const item of items) put(list, String(list.length), medium.make(item, path), path);
  }
}

/** Makes recorded changes to a live packet. */
export function changePacket(packet: unknown, changes: PacketChanges): void {
  apply(Object.freeze({ packet }), changes, { make: restore, fieldsOf: (value) => value });
}

export function changeSnapshot(snapshot: Snapshot, changes: PacketChanges): Snapshot {
  const copy = (value: Snapshot): Snapshot => JSON.parse(JSON.stringify(value));
  const holder = { packet: copy(snapshot) };
  const fieldsOf = (value: object): unknown => (tagOf(value as Snapshot) ?? { value }).value;
  apply(holder, changes, { make: copy, fieldsOf });
  return holder.packet;
}
