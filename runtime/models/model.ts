// What every provider and every kind of model step share.
import type { JSONValue, wrapLanguageModel } from "ai";

export type ProviderOptions = Readonly<Record<string, JSONValue>>;

/** As a step or an entry of `models` has them. */
export interface ModelSettings {
  readonly baseUrl?: string;
  readonly api?: "responses" | "chat";
  readonly temperature?: number;
  readonly topP?: number;
  readonly topK?: number;
  readonly presencePenalty?: number;
  readonly frequencyPenalty?: number;
  readonly seed?: number;
  readonly stop?: string[];
  readonly maxTokens?: number;
  readonly reasoning?: "none" | "low" | "medium" | "high";
  readonly providerOptions?: ProviderOptions;
  /** Takes over when this one fails. */
  readonly fallback?: Model;
}

export interface Client {
  readonly model: Parameters<typeof wrapLanguageModel>[0]["model"];
  /** By the SDK's name for the provider. */
  readonly options: Record<string, ProviderOptions>;
  /** Kept only so that it can be taken out of messages. */
  readonly key?: string | undefined;
  /** What to try if the server cannot be reached. */
  readonly advice?: string;
  /** The server holds every token to a response format, which leaves the model no way to call a tool. */
  readonly formatHidesTools?: boolean;
}

export interface Model {
  /** As the diagram has it: `provider/name`. */
  readonly title: string;
  readonly settings: ModelSettings;
  /** Throws if its key is missing, so a fallback needs none until its turn comes. */
  connect(): Client;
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
  override readonly name: string = "InvalidAnswerError";
}

/** The token limit was reached before there was an answer that could be used. */
export class AnswerCutOffError extends InvalidAnswerError {
  override readonly name = "AnswerCutOffError";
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
  if (!key) throw new MissingKeyError(`${title} needs a key. Set ${name}, or use a local model through ollama.`);
  return key;
}

export function messageOf(error: unknown): string {
  if (typeof error === "string") return error;
  const { message = JSON.stringify(error) } = Object(error) as { message?: unknown };
  return String(message);
}
