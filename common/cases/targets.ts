import { pathsOf, pathTo } from "../trace/packet-changes.ts";
import { isSameSnapshot, takeSnapshot } from "../trace/snapshot.ts";
import type { CaseStep } from "./case.ts";
import { isWithin } from "./values.ts";

/** The fields of the packet that a step's options name. */
export interface StepTargets {
  readonly into?: string;
  readonly history?: string;
}

/** An option names a path such as `order.total`, or else one field whose name has a dot in it. */
function readingsOf(field: string): string[][] {
  const name = field.replace(/^packet\./, "");
  return [name.split("."), [name]];
}

function holds(field: string, path: string): boolean {
  return readingsOf(field).some((keys) => isWithin(path, keys.reduce(pathTo, "packet")));
}

/**
 * How a recorded turn contradicts where its step now stores things, if it does. `packet` has the turn's changes.
 * A step without code of its own changes nothing but its targets.
 */
export function outdatedTarget(
  turn: CaseStep,
  { into, history }: StepTargets,
  packet: unknown,
  hasCode: boolean,
): string | undefined {
  if (turn.threw) return undefined;
  const changed = pathsOf(turn);
  const wasWritten = (field: string): boolean => changed.some((path) => holds(field, path));
  const valueAt = (keys: readonly string[]): unknown => keys.reduce((owner, key) => Object(owner)[key], packet);
  // To store the value that a field has already is no change.
  const hasResult = (field: string): boolean =>
    turn.returned === undefined ||
    readingsOf(field).some((keys) => isSameSnapshot(takeSnapshot(valueAt(keys)), turn.returned));
  const stray = changed.find((path) => ![into, history].some((field) => field !== undefined && holds(field, path)));
  if (stray !== undefined && !hasCode) return `it no longer writes ${stray}`;
  if (into !== undefined && !wasWritten(into) && !hasResult(into)) return `its \`into\` is now ${into}`;
  if (history !== undefined && !hasCode && !wasWritten(history)) return `its \`history\` is now ${history}`;
  return undefined;
}
