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
  /** Of each linked file when it was last read or written, by absolute path. A missing one has "". */
  readonly linkedRevisions?: Readonly<Record<string, string>>;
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

/** What a linked shape's file holds, with LF line endings. A missing file has none of these. */
export interface LinkedText {
  readonly text?: string;
  /** Of `text`. */
  readonly revision?: string;
  /** Why a file that is there cannot be read. */
  readonly fault?: string;
}

export interface LinkedWrite {
  readonly path: string;
  readonly text: string;
  /** The revision that it may replace. */
  readonly expected?: string;
}

export interface MovedCode {
  readonly code: string;
  /** The names that it uses from shapes whose code is in the diagram, which a file cannot import. */
  readonly stranded: readonly { readonly name: string; readonly shape: string }[];
}
