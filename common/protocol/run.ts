import type { Snapshot } from "../trace/snapshot.ts";

export interface OutputChunk {
  /** `info` is Shapewright's own word. A pty has one stream, which counts as `stdout`. */
  readonly stream: "stdout" | "stderr" | "info";
  readonly text: string;
}

/** In characters. */
export interface TerminalSize {
  readonly columns: number;
  readonly rows: number;
}

export interface Exit {
  readonly code: number | null;
  readonly signal: string | null;
  /** Ended by Stop, not by itself. */
  readonly stopped: boolean;
}

/** What a program asks the user: the runtime's `ApprovalRequest`, as JSON. */
export interface Question {
  readonly step: string;
  readonly message: string;
  /** Absent if the answer is yes or no. */
  readonly wants?: "text" | "choice";
  readonly choices?: readonly string[];
  /** The call that a model wants to make. */
  readonly tool?: { readonly name: string; readonly input: unknown };
}

export interface PendingApproval extends Question {
  readonly id: number;
}

/** A trigger that the user fires by hand. */
export interface Firing {
  readonly trigger: string;
  /** A request's packet, or a file's `{ path }`. */
  readonly input?: Snapshot;
}

/** Of a program whose code starts none of its workflows. */
export interface Uncalled {
  /** The ids of those that no other workflow runs. */
  readonly workflows: readonly string[];
  readonly hasMain: boolean;
}
