import type { Connector, Diagram, Settings, Shape } from "../diagram/model.ts";
import type { DiagramStore, Diff } from "../diagram/store.ts";

/** New values of some records, as JSON; `null` for one that has gone. */
export interface Patch {
  readonly shapes: readonly (readonly [string, Shape | null])[];
  readonly connectors: readonly (readonly [string, Connector | null])[];
  readonly settings?: Settings;
}

/** What the host must know of an open diagram, beside its records. */
export interface DocumentInfo {
  readonly name: string;
  /** Absent until it is first saved. */
  readonly path?: string;
  /** Of the file's bytes, when they were last read or written. */
  readonly revision?: string;
  readonly unsaved: boolean;
}

export function patchOfDiagram(diagram: Diagram): Patch {
  return { shapes: [...diagram.shapes], connectors: [...diagram.connectors], settings: diagram.settings };
}

export function patchOfDiff(diff: Diff): Patch {
  return {
    shapes: [...diff.shapes].map(([id, [, after]]) => [id, after ?? null]),
    connectors: [...diff.connectors].map(([id, [, after]]) => [id, after ?? null]),
    settings: diff.settings.get("")?.[1],
  };
}

export function applyPatch(store: DiagramStore, patch: Patch): void {
  for (const [id, shape] of patch.shapes) store.setShape(id, shape ?? undefined);
  for (const [id, connector] of patch.connectors) store.setConnector(id, connector ?? undefined);
  if (patch.settings) store.setSettings(patch.settings);
}
