import type { Fields, Snapshot } from "../trace/snapshot.ts";

/** On a line of a shape's code, or without `line`, before a step. */
export interface Breakpoint {
  readonly shape: string;
  readonly line?: number;
}

/** One workflow to run instead of `main`. */
export interface WorkflowCall {
  readonly workflow: string;
  readonly packet: Snapshot;
  readonly startAt?: string;
}

export interface RunRequest {
  readonly run: number;
  readonly args: readonly string[];
  /** Run despite type errors. */
  readonly unchecked?: boolean;
  readonly debug?: { readonly breakpoints: readonly Breakpoint[]; readonly call?: WorkflowCall };
}

export type Resumption = "continue" | "stepOver" | "stepInto" | "stepOut" | "nextStep";

export interface Frame {
  readonly name: string;
  readonly shape: string;
  readonly line: number;
}

/** Where a program has paused: on a line, or without `line`, before a step. */
export interface Pause extends Breakpoint {
  /** Innermost first. */
  readonly stack: readonly Frame[];
  readonly variables: Fields;
  /** Absent outside a workflow. */
  readonly packet?: Snapshot;
}
