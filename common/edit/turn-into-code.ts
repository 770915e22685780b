import type { DiagramStore } from "../diagram/store.ts";
import { DEFAULT_KIND } from "../kinds/shape.ts";
import { updateShape } from "./shapes.ts";

/** Makes a function step an ordinary one. Its options and its connectors stay. */
export function becomeCode(store: DiagramStore, id: string, code: string): void {
  updateShape(store, id, { kind: DEFAULT_KIND, use: undefined, with: undefined, code });
}
