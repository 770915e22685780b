// Which model is asked, and how. A step has these fields, and so has each entry of a diagram's `models`.
import * as z from "zod";
import { count, number, text } from "../fields.ts";
import { splitModel } from "./providers.ts";

/** These mean the same to any provider, so a step's own also hold for its fallbacks. */
const SAMPLING_FIELDS = {
  temperature: number.min(0, "a number that is not negative"),
  topP: number.min(0, "from 0 to 1").max(1, "from 0 to 1"),
  topK: count,
  presencePenalty: number,
  frequencyPenalty: number,
  seed: z.int("a whole number"),
  stop: z.array(text, "a list of texts").readonly(),
  maxTokens: count,
  reasoning: z.enum(["none", "low", "medium", "high"], "none, low, medium or high"),
};

export const MODEL_FIELDS = {
  model: text,
  baseUrl: text,
  api: z.enum(["responses", "chat"], "responses or chat"),
  fallback: text,
  ...SAMPLING_FIELDS,
  providerOptions: z.record(z.string(), z.unknown(), "a map of the provider's own options"),
};

const modelSettings = z
  .strictObject(MODEL_FIELDS, `a map with some of ${Object.keys(MODEL_FIELDS).join(", ")}`)
  .partial();
export const namedModels = z.record(z.string(), modelSettings, "a map of names to model settings");

export type ModelSettings = Readonly<z.infer<typeof modelSettings>>;
export type NamedModels = Readonly<Record<string, ModelSettings>>;

function only(fields: object, settings: ModelSettings): ModelSettings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name, value]) => Object.hasOwn(fields, name) && value !== undefined),
  );
}

/** The model settings among a step's fields. */
export function settingsOf(step: ModelSettings): ModelSettings {
  return only(MODEL_FIELDS, step);
}

export function namedModel(models: NamedModels | undefined, name: string | undefined): ModelSettings | undefined {
  // `provider/name` means itself, whatever `models` holds.
  return models && name !== undefined && Object.hasOwn(models, name) && !splitModel(name) ? models[name] : undefined;
}

/** A step's own settings, over those of the entry of `models` that it names. */
export function settingsInEffect(step: ModelSettings, models: NamedModels | undefined): ModelSettings {
  const named = namedModel(models, step.model);
  return { ...named, ...settingsOf(step), model: (named ?? step).model };
}

/** A model that a step may ask. `name` is its key in `models`, if it has one. */
export interface ModelChoice {
  readonly name?: string;
  readonly settings: Omit<ModelSettings, "fallback">;
}

/** A step's model and then its fallbacks, each once, so that two can fall back on each other. */
export function modelChain(step: ModelSettings, models?: NamedModels): ModelChoice[] {
  const chain: ModelChoice[] = [];
  let wanted = step;
  do {
    const { fallback, ...settings } = settingsInEffect(wanted, models);
    chain.push({ name: namedModel(models, wanted.model) && wanted.model, settings });
    wanted = { ...only(SAMPLING_FIELDS, step), model: fallback };
  } while (wanted.model !== undefined && !chain.some(({ name }) => name === wanted.model));
  return chain;
}

/** Those of a diagram's `models` that some steps may ask. */
export function modelsUsedBy(steps: readonly ModelSettings[], models: NamedModels = {}): NamedModels {
  const used = new Set(steps.flatMap((step) => modelChain(step, models).map(({ name }) => name)));
  return Object.fromEntries(Object.entries(models).filter(([name]) => used.has(name)));
}
