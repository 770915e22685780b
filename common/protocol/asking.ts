import type { Patch } from "./documents.ts";

/** A change to a diagram, asked for in words. */
export interface ChangeRequest {
  /** Numbers the window's requests, for their progress. */
  readonly number: number;
  readonly text: string;
  /** `provider/name`. */
  readonly model: string;
  readonly baseUrl?: string;
  /** The ids of the shapes that "this" may mean. */
  readonly selected: readonly string[];
  /** The requests and answers before it, oldest first. */
  readonly earlier: readonly { readonly request: string; readonly answer: string }[];
}

/** One thing that the model has done on the way. */
export interface AskStep {
  readonly text: string;
  /** What went wrong with it. */
  readonly faults: readonly string[];
}

export interface AskResult {
  readonly answer: string;
  /** Absent if the model changed nothing. */
  readonly patch?: Patch;
  /** How many errors the changed diagram has. */
  readonly errors: number;
  readonly tokens: number;
}

export interface AskApi {
  /** Has a model work on a copy of the diagram. `null` if it was stopped. */
  askForChange(id: string, request: ChangeRequest): Promise<AskResult | null>;
  stopAsking(): void;
}
