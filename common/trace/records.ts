import type { PacketChanges } from "./packet-changes.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Thrown } from "./thrown.ts";

export const TRACE_VERSION = 1;
/** A trace keeps so many characters of a prompt. */
export const LONGEST_PROMPT = 65_536;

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
  /** The same error, in parts. */
  thrown?: Thrown;
}

/** A model step's templates, filled in. */
export interface FilledPrompt {
  readonly system?: string;
  readonly prompt: string;
}

/** What a model does during a step, as it is reported. */
export type ModelReport =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "tool-call"; readonly id: string; readonly tool: string; readonly input: Snapshot }
  | { readonly kind: "tool-result"; readonly id: string; readonly failed: boolean; readonly output: Snapshot }
  | ({ readonly kind: "prompt" } & FilledPrompt)
  | { readonly kind: "notice"; readonly text: string }
  | { readonly kind: "repair"; readonly problem: string }
  | { readonly kind: "usage"; readonly inputTokens: number; readonly outputTokens: number };

export type ModelPart =
  | { readonly kind: "text"; text: string }
  | {
      readonly kind: "tool";
      readonly id: string;
      readonly tool: string;
      readonly input: Snapshot;
      output?: Snapshot;
      failed?: boolean;
    }
  /** Such as that a fallback took over. */
  | { readonly kind: "notice"; readonly text: string }
  | { readonly kind: "repair"; readonly problem: string };

/** A model step's exchanges, over all of its attempts. */
export interface ModelRecord {
  /** The first, where it asked for several items or tried again. */
  asked?: FilledPrompt;
  readonly parts: ModelPart[];
  requests: number;
  inputTokens: number;
  outputTokens: number;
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
  model?: ModelRecord;
  /** Its own changes, where other steps worked on the packet while it ran. */
  changes?: PacketChanges;
  /** The ids of the connectors that were taken from it. */
  readonly connectors: string[];
}

export interface TracedRun extends Span {
  readonly run: number;
  readonly workflow: string;
  readonly shape: string;
  readonly parent?: { readonly run: number; readonly visit: number };
  /** The id of the trigger that started it. */
  readonly trigger?: string;
  /** Whether it works on the very packet of the step that started it. */
  readonly sharesPacket?: boolean;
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

export type Ending = { readonly packet: Snapshot } & Pick<Span, "error" | "thrown">;

/** What a watched program reports. */
export type TraceEvent =
  | { readonly type: "skipped"; readonly runs: number }
  | ({ readonly run: number; readonly time: number } & (
      | ({ readonly type: "run-start"; readonly packet: Snapshot } & Pick<
          TracedRun,
          "workflow" | "shape" | "parent" | "trigger" | "sharesPacket"
        >)
      | ({ readonly type: "run-end"; readonly skippedSteps: number } & Ending)
      | ({ readonly type: "step-start"; readonly packet: Snapshot } & Pick<TracedStep, "shape" | "label" | "visit">)
      | ({ readonly type: "step-end" } & Ending & Pick<TracedStep, "visit" | "attempts" | "value" | "changes">)
      | { readonly type: "attempt-failed"; readonly visit: number; readonly attempt: number; readonly error: Snapshot }
      | { readonly type: "model"; readonly visit: number; readonly activity: ModelReport }
      | { readonly type: "connector"; readonly connector: string }
    ));
