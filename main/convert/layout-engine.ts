import type { Shape } from "../../common/diagram/model.ts";
import type { DiagramStore } from "../../common/diagram/store.ts";
import { applyArrangement } from "../../common/edit/arrange.ts";
import { arrange, type LayoutEngine } from "../../common/geometry/layout.ts";

/** Lays out the shapes that `moves` picks. ELK is large, so it is loaded only when some connector needs it. */
export async function layOut(store: DiagramStore, moves: (shape: Shape) => boolean): Promise<void> {
  let engine: Promise<LayoutEngine> | undefined;
  const oneEngine = (): Promise<LayoutEngine> => {
    engine ??= import("elkjs/lib/elk.bundled.js").then(({ default: Engine }) => new Engine());
    return engine;
  };
  applyArrangement(store, await arrange(store, undefined, moves, oneEngine));
}
