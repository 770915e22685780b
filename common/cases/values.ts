import { keysOf, pathTo } from "../trace/packet-changes.ts";
import { isAlike, partsOf } from "../trace/restore.ts";
import { isList, isSameSnapshot, type Snapshot, tagOf } from "../trace/snapshot.ts";

/** Where two values differ. One that is absent is `undefined`. */
export interface Mismatch {
  readonly field: string;
  readonly expected?: Snapshot;
  readonly actual?: Snapshot;
}

/** Whether a pattern stands for a path, or for something that holds it. `*` is any key, and `**` any number of keys. */
function covers(pattern: readonly string[], path: readonly string[]): boolean {
  const [head, ...rest] = pattern;
  if (head === undefined) return true;
  if (head === "**") return covers(rest, path) || (path.length > 0 && covers(pattern, path.slice(1)));
  return path.length > 0 && (head === "*" || head === path[0]) && covers(rest, path.slice(1));
}

export function isWithin(path: string, outer: string): boolean {
  return path === outer || path.startsWith(`${outer}.`);
}

/** Compares snapshots. The order of an object's fields never counts. */
export class ValueComparer {
  private readonly ignored: readonly string[][];
  private readonly unordered: readonly string[];

  /** In a pattern to `ignore`, `packet.` may be left off. Lists within `unordered` may have any order. */
  constructor(ignore: readonly string[], unordered: readonly string[] = []) {
    this.ignored = ignore.map(keysOf).flatMap((keys) => [keys, ["packet", ...keys]]);
    this.unordered = unordered;
  }

  compare(expected: Snapshot | undefined, actual: Snapshot | undefined, field: string): Mismatch | undefined {
    if (isSameSnapshot(expected, actual)) return undefined;
    const keys = keysOf(field);
    if (this.ignored.some((pattern) => covers(pattern, keys))) return undefined;
    const whole = { field, expected, actual };
    if (expected === undefined || actual === undefined) return whole;
    const [was, is] = [tagOf(expected), tagOf(actual)];
    if (was?.$type !== is?.$type || was?.text !== is?.text) return whole;
    if (isList(was?.value)) return this.compare(was.value, is?.value, field);
    if (!isAlike(expected, actual)) return whole;
    if (isList(expected) && isList(actual)) {
      if (expected.length !== actual.length) return whole;
      if (this.unordered.some((outer) => isWithin(field, outer)))
        return this.haveSameItems(expected, actual, field) ? undefined : whole;
    }
    const [old, fresh] = [partsOf(expected), partsOf(actual)];
    for (const key of new Set([...(old?.keys() ?? []), ...(fresh?.keys() ?? [])])) {
      const mismatch = this.compare(old?.get(key), fresh?.get(key), pathTo(field, key));
      if (mismatch) return mismatch;
    }
    return undefined;
  }

  private haveSameItems(expected: readonly Snapshot[], actual: readonly Snapshot[], field: string): boolean {
    const left = [...actual];
    return expected.every((item, index) => {
      const at = left.findIndex((other) => !this.compare(item, other, `${field}.${index}`));
      return at >= 0 && left.splice(at, 1);
    });
  }
}
