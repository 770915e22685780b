// Edits to a step's model settings, which it may share with others through the diagram's `models`.
import type { DiagramStore } from "../diagram/store.ts";
import type { ModelShape } from "../kinds/llm/kind.ts";
import { MODEL_FIELDS, type ModelSettings, namedModel, settingsInEffect, settingsOf } from "../kinds/llm/settings.ts";
import { updateSettings } from "./changes.ts";
import { updateShape } from "./shapes.ts";

const NO_SETTINGS: ModelSettings = Object.fromEntries(Object.keys(MODEL_FIELDS).map((name) => [name, undefined]));

function setNamed(store: DiagramStore, name: string, settings: ModelSettings): void {
  const inOrder = settingsOf({ ...NO_SETTINGS, ...settings });
  updateSettings(store, { models: { ...store.settings.models, [name]: inOrder } });
}

/** Changes each setting where it comes from: the step's entry of `models`, unless the step has its own value. */
export function changeModelSettings(store: DiagramStore, step: ModelShape, patch: ModelSettings): void {
  const named = namedModel(store.settings.models, step.model);
  const isOwn = ([field]: [string, unknown]): boolean => !named || (field !== "model" && field in settingsOf(step));
  const entries = Object.entries(patch);
  const shared = entries.filter((entry) => !isOwn(entry));
  if (step.model !== undefined && shared.length > 0)
    setNamed(store, step.model, { ...named, ...Object.fromEntries(shared) });
  updateShape(store, step.id, Object.fromEntries(entries.filter(isOwn)));
}

/** Has a step ask an entry of `models`; or, without a name, gives it a copy of the settings that it has now. */
export function useModel(store: DiagramStore, step: ModelShape, name: string | undefined): void {
  if (name === step.model) return;
  updateShape(
    store,
    step.id,
    name === undefined ? settingsInEffect(step, store.settings.models) : { ...NO_SETTINGS, model: name },
  );
}

/** Moves a step's settings into a new entry of `models`. */
export function nameModel(store: DiagramStore, step: ModelShape, name: string): void {
  setNamed(store, name, settingsInEffect(step, store.settings.models));
  useModel(store, step, name);
}
