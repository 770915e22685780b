export interface OutputChunk {
  /** `info` is Shapewright's own word, and `input` echoes what the user typed. */
  readonly stream: "stdout" | "stderr" | "info" | "input";
  readonly text: string;
}

export interface Exit {
  readonly code: number | null;
  readonly signal: string | null;
  /** Ended by Stop, not by itself. */
  readonly stopped: boolean;
}

/** An approval step that waits for the user. */
export interface PendingApproval {
  readonly id: number;
  readonly step: string;
  readonly message: string;
}
