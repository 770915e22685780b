import type { PacketChanges } from "../trace/packet-changes.ts";
import type { FilledPrompt } from "../trace/records.ts";
import type { Snapshot } from "../trace/snapshot.ts";
import type { Thrown } from "../trace/thrown.ts";

export const CASE_VERSION = 1;

/** A run cannot become a case, or a case cannot be read. Worded for the user. */
export class CaseError extends Error {}

/** The name of the error that a step throws when the record cannot answer for it. */
export const REPLAY_ERROR = "ReplayError";

export interface CaseStep extends PacketChanges {
  /** Its id. The label is only for the reader. */
  readonly step: string;
  readonly label?: string;
  /** What a model step first sent. It is not compared as the other fields are. */
  readonly asked?: FilledPrompt;
  readonly returned?: Snapshot;
  readonly threw?: Thrown;
  /** It ran beside a branch that failed, so how far it came was chance. */
  readonly interrupted?: boolean;
  /** The workflows that it ran. */
  readonly runs?: readonly CaseRun[];
  /** The ids of the steps that came after it. */
  readonly next?: readonly string[];
}

export interface CaseRun {
  /** Its id. The label is only for the reader. */
  readonly workflow: string;
  readonly label?: string;
  /** Absent, as is `result`, for a run on the packet of the step that started it. */
  readonly packet?: Snapshot;
  readonly steps: readonly CaseStep[];
  readonly result?: Snapshot;
  readonly threw?: Thrown;
}

/** What the user adds to a record, and an update keeps. */
export interface CaseSettings {
  readonly description?: string;
  /** Patterns for the fields that are not compared. */
  readonly ignore?: readonly string[];
  /** The ids of the steps that are answered from the record. */
  readonly stub?: readonly string[];
}

export interface TestCase extends CaseRun, CaseSettings {
  readonly packet: Snapshot;
}

/** Every step of a run and of the runs within it. */
export function stepsWithin({ steps }: CaseRun): CaseStep[] {
  return steps.flatMap((step) => [step, ...(step.runs ?? []).flatMap(stepsWithin)]);
}

/** Numbers the steps that ran in parallel branches by their fork. The connectors tell this, whatever the timing was. */
export function forksOf<Step extends Pick<CaseStep, "step" | "next">>(steps: readonly Step[]): Map<Step, number> {
  const forks = new Map<Step, number>();
  const awaited = new Set<string | undefined>();
  let fork = 0;
  for (const step of steps) {
    awaited.delete(step.step);
    if (awaited.size > 0) forks.set(step, fork);
    else fork++;
    // A branch that stops short never joins the others.
    for (const next of step.next ?? [undefined]) awaited.add(next);
  }
  return forks;
}

/** Whether the record could not answer for a step. */
export function wasRefused({ threw }: CaseStep): boolean {
  return threw !== undefined && "name" in threw && threw.name === REPLAY_ERROR;
}
