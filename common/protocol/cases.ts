import type { Diagnostic } from "../base/diagnostic.ts";
import type { Difference } from "../cases/compare.ts";

/** A recorded answer was given to another prompt than the step would send today. */
export interface ChangedPrompt {
  readonly step: string;
  readonly message: string;
  /** The two prompts, around where they first differ. */
  readonly recorded: string;
  readonly current: string;
}

export interface CaseResult {
  readonly name: string;
  readonly file: string;
  readonly status: "passed" | "failed" | "updated";
  readonly difference?: Difference;
  /** These fail no case. Absent if there are none. */
  readonly changedPrompts?: readonly ChangedPrompt[];
  /** Why it could not be compared, or updated. */
  readonly error?: string;
  /** The end of what a failing case printed. */
  readonly output?: string;
}

export interface ListedCase {
  readonly name: string;
  readonly file: string;
  /** Its description, or else its workflow's label. */
  readonly about?: string;
  /** Why its file cannot be read. */
  readonly fault?: string;
}

/** How much of a diagram's workflows its cases pass through. */
export interface Coverage {
  readonly steps: number;
  readonly routes: number;
  /** The ids of the steps and connectors that no case passes through. */
  readonly missedSteps: readonly string[];
  readonly missedRoutes: readonly string[];
}

export interface CaseList {
  readonly cases: readonly ListedCase[];
  readonly coverage: Coverage;
}

/** The calls about an open diagram's saved cases. */
export interface CaseApi {
  /** Reads the cases' files, and runs nothing. */
  listCases(id: string): Promise<CaseList>;
  /** Replays cases against the diagram as it is in the window. Gives the errors that kept it from being built. */
  runCases(id: string, names: readonly string[], update: boolean): Promise<readonly Diagnostic[]>;
  stopCases(): Promise<void>;
}
