import type { Snapshot } from "./snapshot.ts";

export const TRACE_VERSION = 1;

/** What runs and steps have in common. */
export interface Span {
  status: "running" | "succeeded" | "failed";
  /** Milliseconds since 1970. */
  readonly start: number;
  durationMs?: number;
  /** The packet before and after. */
  readonly input: Snapshot;
  output?: Snapshot;
  error?: Snapshot;
}

export interface TracedStep extends Span {
  readonly shape: string;
  readonly label: string;
  /** Numbers the steps of a run from 1. */
  readonly visit: number;
  attempts: number;
  /** What the first few failed attempts threw. */
  readonly failures: Snapshot[];
  /** What it returned, unless that was `undefined`. */
  value?: Snapshot;
  /** The ids of the connectors that were taken from it. */
  readonly connectors: string[];
}

export interface TracedRun extends Span {
  readonly run: number;
  readonly workflow: string;
  readonly shape: string;
  readonly parent?: { readonly run: number; readonly visit: number };
  readonly steps: TracedStep[];
  /** How many steps are missing, to keep the trace within bounds. */
  droppedSteps: number;
}

/** What `run --trace` writes. */
export interface Trace {
  readonly version: typeof TRACE_VERSION;
  readonly droppedRuns: number;
  readonly runs: readonly TracedRun[];
}

type Ending = { readonly packet: Snapshot; readonly error?: Snapshot };

/** What a watched program reports. */
export type TraceEvent =
  | { readonly type: "skipped"; readonly runs: number }
  | ({ readonly run: number; readonly time: number } & (
      | ({ readonly type: "run-start"; readonly packet: Snapshot } & Pick<TracedRun, "workflow" | "shape" | "parent">)
      | ({ readonly type: "run-end"; readonly skippedSteps: number } & Ending)
      | ({ readonly type: "step-start"; readonly packet: Snapshot } & Pick<TracedStep, "shape" | "label" | "visit">)
      | ({ readonly type: "step-end" } & Ending & Pick<TracedStep, "visit" | "attempts" | "value">)
      | { readonly type: "attempt-failed"; readonly visit: number; readonly attempt: number; readonly error: Snapshot }
      | { readonly type: "connector"; readonly connector: string }
    ));
