import type { PreservedText } from "../kinds/fields.ts";
import { type Change, composeDiffs, type Diff, invertDiff, isEmptyDiff } from "./store.ts";

interface Entry {
  readonly diff: Diff;
  /** Names the diagram as it is after this entry. */
  readonly state: number;
}

/** Changes with the same key that follow each other within this time are one entry: a burst of typing. */
const BURST_MS = 1500;
const MOST_ENTRIES = 1000;

/** Undo and redo, built from the diffs of edits. */
export class History {
  private readonly done: Entry[] = [];
  private undone: Entry[] = [];
  private states = 0;
  private oldestState = 0;
  private burst: { readonly key: string; readonly time: number } | undefined;

  /** Equal at two times only if the diagram is the same at both. */
  get state(): number {
    return this.done.at(-1)?.state ?? this.oldestState;
  }

  get canUndo(): boolean {
    return this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  record(diff: Diff, burstKey?: string, time = Date.now()): void {
    if (isEmptyDiff(diff)) return;
    const continues = burstKey !== undefined && this.burst?.key === burstKey && time - this.burst.time < BURST_MS;
    const earlier = continues ? this.done.pop() : undefined;
    const total = earlier ? composeDiffs(earlier.diff, diff) : diff;
    this.undone = [];
    this.burst = burstKey === undefined || isEmptyDiff(total) ? undefined : { key: burstKey, time };
    if (!isEmptyDiff(total)) this.done.push({ diff: total, state: ++this.states });
    if (this.done.length > MOST_ENTRIES) this.oldestState = this.done.shift()?.state ?? 0;
  }

  /** Makes a change part of the last entry, which it completes. */
  amend(diff: Diff): void {
    const last = this.done.pop();
    if (last) this.done.push({ ...last, diff: composeDiffs(last.diff, diff) });
  }

  /** Makes it as if records had always been as `change` makes them. */
  rewrite(change: <Item extends PreservedText>(record: Item) => Item): void {
    const changed = <Item extends PreservedText>(changes: Map<string, Change<Item>>): Map<string, Change<Item>> =>
      new Map([...changes].map(([id, [before, after]]) => [id, [before && change(before), after && change(after)]]));
    for (const entries of [this.done, this.undone])
      for (const [index, { diff, state }] of entries.entries())
        entries[index] = { state, diff: { ...diff, shapes: changed(diff.shapes), settings: changed(diff.settings) } };
  }

  endBurst(): void {
    this.burst = undefined;
  }

  /** The diff to apply, if there is anything to undo. */
  undo(): Diff | undefined {
    const entry = this.move(this.done, this.undone);
    return entry && invertDiff(entry.diff);
  }

  redo(): Diff | undefined {
    return this.move(this.undone, this.done)?.diff;
  }

  private move(from: Entry[], to: Entry[]): Entry | undefined {
    this.endBurst();
    const entry = from.pop();
    if (entry) to.push(entry);
    return entry;
  }
}
