// What Shapewright and the preload in a watched program agree on.
import type { Question } from "../../common/protocol/run.ts";
import type { TraceEvent } from "../../common/trace/records.ts";
import type { Fields, Snapshot } from "../../common/trace/snapshot.ts";

/** Holds a `Watching`. */
export const WATCH_VARIABLE = "SHAPEWRIGHT_WATCH";
/** The registered symbol under which the program keeps its `DebugControl`. */
export const CONTROL_KEY = "shapewright.debug";
/** The registered symbol of the function by which a service asks to be sent each `Firing`. */
export const FIRING_KEY = "shapewright.firings";
/** The name of the script in which the program pauses before a step. */
export const STEP_SCRIPT = "shapewright:step";

/** `trace` reports every event. `live` skips runs in a flood, and `debug` also waits for a debugger. */
export type Watching = "trace" | "live" | "debug";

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

/** If it is set, the preload holds the program back until the channel releases it. */
export const HOLD_VARIABLE = "SHAPEWRIGHT_HOLD";
/** If it is set, approval steps ask the app. */
export const APPROVALS_VARIABLE = "SHAPEWRIGHT_APPROVALS";
/** Holds the channel's address: a socket in a private folder, or on Windows a named pipe. */
export const CHANNEL_VARIABLE = "SHAPEWRIGHT_CHANNEL";

/**
 * What the program sends on the channel, one line of JSON each. Closing an approval's connection withdraws it.
 * After `live`, that connection is sent a line for each `Firing`.
 */
export type Message =
  | Report
  | { readonly type: "held" }
  | { readonly type: "live" }
  | { readonly type: "approval"; readonly question: Question };

/** What is sent back to `held`. An approval is sent its answer as JSON, and its connection is then closed. */
export const REPLIES = { begin: "b" } as const;
