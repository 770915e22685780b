import type { Dependencies } from "../../packages.ts";
import type { Changes } from "../../protocol/language.ts";
import type { DiagramStore } from "../store.ts";
import { updateConnector } from "./connectors.ts";
import { patched, updateShape } from "./shapes.ts";

export function applyChanges(store: DiagramStore, { shapes, connectors }: Changes): void {
  for (const [id, patch] of shapes) updateShape(store, id, patch);
  for (const [id, patch] of connectors) updateConnector(store, id, patch);
}

export function setDependencies(store: DiagramStore, dependencies: Dependencies): void {
  store.setSettings(
    patched(store.settings, { dependencies: Object.keys(dependencies).length > 0 ? dependencies : undefined }),
  );
}
