import type { Snapshot } from "./snapshot.ts";
import { isFields, isList, isSameSnapshot, tagOf } from "./snapshot.ts";

export interface ShownLine {
  readonly depth: number;
  readonly text: string;
  readonly change?: "added" | "removed" | "changed";
  /** What a changed value was. */
  readonly was?: string;
}

const LONGEST_TEXT = 2000;

function childrenOf(snapshot: Snapshot | undefined): Map<string, Snapshot> {
  const inner = tagOf(snapshot) ? tagOf(snapshot)?.value : snapshot;
  return new Map(typeof inner === "object" && inner !== null ? Object.entries(inner) : []);
}

/** A value in a few words, without what it holds. */
export function summaryOf(snapshot: Snapshot): string {
  const tag = tagOf(snapshot);
  if (isList(snapshot)) return `Array(${snapshot.length})`;
  if (!tag) {
    if (isFields(snapshot)) return Object.keys(snapshot).length > 0 ? "{…}" : "{}";
    const text = JSON.stringify(snapshot);
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  }
  const { $type, text, value } = tag;
  if ($type === "bigint") return `${text}n`;
  if ($type === "omitted") return `… ${text}`;
  if (["number", "instance", "Error", "symbol", "RegExp"].includes($type)) return String(text);
  if (text !== undefined) return `${$type} ${text}`;
  return isList(value) ? `${$type}(${value.length})` : $type === "undefined" ? $type : `[${$type}]`;
}

function* linesOf(
  key: string,
  before: Snapshot | undefined,
  after: Snapshot | undefined,
  depth: number,
): Generator<ShownLine> {
  const shown = after === undefined ? (before ?? null) : after;
  const [old, fresh] = [childrenOf(before), childrenOf(after)];
  const summary = summaryOf(shown);
  const was = before === undefined ? undefined : summaryOf(before);
  const differs = old.size + fresh.size > 0 ? was !== summary : !isSameSnapshot(before, after);
  const change = before === undefined ? "added" : after === undefined ? "removed" : differs ? "changed" : undefined;
  const text = summary === "{…}" ? `${key}:` : `${key}: ${summary}`;
  yield { depth, text, change, was: change === "changed" ? was : undefined };
  for (const name of new Set([...fresh.keys(), ...old.keys()]))
    yield* linesOf(name, old.get(name), fresh.get(name), depth + 1);
}

/** A value as indented lines, marked where it differs from `before`. Of more than `most`, changed lines are kept first. */
export function changedLines(name: string, before: Snapshot, after: Snapshot, most = 400): ShownLine[] {
  const lines = [...linesOf(name, before, after, 0)];
  if (lines.length <= most) return lines;
  const kept = lines.filter(({ change, depth }, index) => change || depth <= 1 || index < most / 2).slice(0, most);
  return [...kept, { depth: 1, text: `… ${lines.length - kept.length} more lines` }];
}
