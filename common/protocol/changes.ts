/** From the least to the greatest. */
export const IMPACTS = ["none", "cosmetic", "minor", "breaking"] as const;
export type Impact = (typeof IMPACTS)[number];

export interface DiagramChange {
  readonly impact: Exclude<Impact, "none">;
  readonly type: "added" | "removed" | "changed";
  readonly subject: "shape" | "export" | "connector" | "diagram";
  readonly message: string;
  /** A shape's id: in the later version, unless it is no longer there. */
  readonly shape?: string;
  /** A connector's id, likewise. */
  readonly connector?: string;
  /** An export's name. */
  readonly name?: string;
  /** The field that changed, with its values unless it is `code`. */
  readonly field?: string;
  readonly before?: unknown;
  readonly after?: unknown;
}

export interface DiagramDiff {
  /** The greatest among the changes. */
  readonly impact: Impact;
  readonly changes: readonly DiagramChange[];
}
