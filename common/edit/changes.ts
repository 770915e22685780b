import type { FieldChange } from "../base/diagnostic.ts";
import type { Dependencies } from "../base/packages.ts";
import type { Settings } from "../diagram/model.ts";
import type { SettingsFields } from "../diagram/schema.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { type ConnectorPatch, updateConnector } from "./connectors.ts";
import { patched, type ShapePatch, updateShape } from "./shapes.ts";
import { refreshSkeletons } from "./skeleton.ts";

/** Changes to fields of shapes and connectors, by id. */
export interface Changes {
  readonly shapes: readonly (readonly [string, ShapePatch])[];
  readonly connectors: readonly (readonly [string, ConnectorPatch])[];
}

export function applyChanges(store: DiagramStore, { shapes, connectors }: Changes): void {
  for (const [id, patch] of shapes) updateShape(store, id, patch);
  for (const [id, patch] of connectors) updateConnector(store, id, patch);
}

export function setDependencies(store: DiagramStore, dependencies: Dependencies): void {
  store.setSettings(
    patched(store.settings, { dependencies: Object.keys(dependencies).length > 0 ? dependencies : undefined }),
  );
}

export function updateSettings(store: DiagramStore, patch: SettingsFields): void {
  store.setSettings(patched<Settings>(store.settings, patch));
  if ("language" in patch) refreshSkeletons(store, store.shapes.keys());
}

export function changeFields(store: DiagramStore, { shape, connector, set, unset = [] }: FieldChange): void {
  const patch = { ...Object.fromEntries(unset.map((name) => [name, undefined])), ...set };
  if (connector !== undefined) updateConnector(store, connector, patch);
  else if (shape !== undefined) updateShape(store, shape, patch);
  else updateSettings(store, patch);
}
