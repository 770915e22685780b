// What every provider and every kind of model step share.
import type { wrapLanguageModel } from "ai";

export interface Model {
  /** As the diagram has it: `provider/name`. */
  readonly title: string;
  readonly client: Parameters<typeof wrapLanguageModel>[0]["model"];
  /** Kept only so that it can be taken out of messages. */
  readonly key?: string | undefined;
  /** What to try if the server cannot be reached. */
  readonly advice?: string;
}

/** The provider refused, could not be reached, or broke off. */
export class ModelError extends Error {
  override readonly name: string = "ModelError";
}

export class MissingKeyError extends ModelError {
  override readonly name = "MissingKeyError";
}

/** The answer did not fit the schema, even after it was sent back for repair. */
export class InvalidAnswerError extends ModelError {
  override readonly name = "InvalidAnswerError";
}

/** The model was still calling tools after `maxSteps` requests. */
export class TooManyStepsError extends ModelError {
  override readonly name = "TooManyStepsError";
}

/** An environment variable, unless it is blank. */
export function variable(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

export function keyFrom(name: string, title: string): string {
  const key = variable(name);
  if (!key)
    throw new MissingKeyError(`${title} needs a key. Set ${name}, or use a local model such as ollama/llama3.2.`);
  return key;
}

export function messageOf(error: unknown): string {
  if (typeof error === "string") return error;
  const { message = JSON.stringify(error) } = Object(error) as { message?: unknown };
  return String(message);
}
