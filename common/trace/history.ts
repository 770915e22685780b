// What `serve --history` keeps, and what is read from it.

import type { Trace } from "./records.ts";

/** A line of a history's file: the trace of one run, which comes first, and of those that it started. */
export interface KeptTrace extends Trace {
  /** The names of the fields whose values have been taken out. */
  readonly redacted?: readonly string[];
}

export interface Tally {
  readonly count: number;
  readonly failures: number;
  readonly medianMs: number;
  readonly p95Ms: number;
}

export interface WorkflowStats extends Tally {
  /** Its name and its id. */
  readonly workflow: string;
  readonly shape: string;
}

export interface StepStats extends Tally {
  readonly workflow: string;
  /** Its id. */
  readonly step: string;
  readonly label: string;
  readonly retries: number;
  readonly inputTokens: number;
  readonly outputTokens: number;
}

export interface HistoryStats {
  /** Of the outermost runs. */
  readonly runs: number;
  readonly failures: number;
  /** When the first and the last of them started, in ISO 8601; `null` if there are none. */
  readonly from: string | null;
  readonly to: string | null;
  /** Lines that were cut short or damaged, or that a later release wrote. */
  readonly unreadable: number;
  readonly workflows: readonly WorkflowStats[];
  readonly steps: readonly StepStats[];
}

export interface HistoryPlace {
  /** The file's name, and the line's number from 1. */
  readonly file: string;
  readonly line: number;
}

export interface FailedRun {
  readonly place: HistoryPlace;
  readonly workflow: string;
  /** Milliseconds since 1970. */
  readonly start: number;
  /** The label of the step at fault. */
  readonly label?: string;
  readonly message: string;
}

export interface HistorySummary {
  readonly stats: HistoryStats;
  /** The latest first, and only so many. */
  readonly failed: readonly FailedRun[];
  /** How often each connector was taken. */
  readonly connectors: readonly (readonly [id: string, count: number])[];
}
