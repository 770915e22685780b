// What Shapewright and the preload in a watched program agree on.
import type { PendingApproval } from "../../common/protocol/run.ts";
import type { TraceEvent } from "../../common/trace/records.ts";
import type { Fields, Snapshot } from "../../common/trace/snapshot.ts";

/** Holds a `Watching`. */
export const WATCH_VARIABLE = "SHAPEWRIGHT_WATCH";
/** The descriptor on which the program writes its reports, one line of JSON each. */
export const REPORT_FD = 3;
/** The registered symbol under which the program keeps its `DebugControl`. */
export const CONTROL_KEY = "shapewright.debug";
/** The name of the script in which the program pauses before a step. */
export const STEP_SCRIPT = "shapewright:step";

/** `trace` reports every event. `debug` also waits for a debugger, and skips runs in a flood. */
export type Watching = "trace" | "debug";

export type Report = TraceEvent | { readonly type: "inspector"; readonly url: string };

/** What the debugger calls inside the program. */
export interface DebugControl {
  stopAt(steps: readonly string[]): void;
  stopAtNextStep(stop: boolean): void;
  /** The step whose code is running, if any. */
  where(): { readonly shape: string; readonly packet: Snapshot } | undefined;
  variables(scopes: readonly object[]): Fields;
  /** Gives the reason if it cannot be done. */
  editPacket(json: string): string | undefined;
}

/** If it is set, the preload holds the program back until one byte arrives on standard input. */
export const HOLD_VARIABLE = "SHAPEWRIGHT_HOLD";

/** If it is set, approval steps ask the app, over Node's IPC channel. */
export const APPROVALS_VARIABLE = "SHAPEWRIGHT_APPROVALS";

/** From the program: the approval to show now, or `null` for none. */
export interface ApprovalQuestion {
  readonly approval: PendingApproval | null;
}

export interface ApprovalAnswer {
  readonly id: number;
  readonly approved: boolean;
}
