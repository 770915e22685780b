import { applyArrangement } from "../../common/diagram/edit/arrange.ts";
import { arrange, type LayoutEngine } from "../../common/diagram/geometry/layout.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import { DiagramStore } from "../../common/diagram/store.ts";

let loading: Promise<LayoutEngine> | undefined;

/** ELK is large, so it is loaded when first needed, and runs in a worker. */
export function layoutEngine(): Promise<LayoutEngine> {
  loading ??= Promise.all([import("elkjs/lib/elk-api.js"), import("elkjs/lib/elk-worker.min.js?url")]).then(
    ([{ default: ELK }, { default: workerUrl }]) => new ELK({ workerUrl }),
  );
  return loading;
}

/** A diagram ready to be shown: shapes without `at` are given a place. */
export async function laidOut(diagram: Diagram): Promise<DiagramStore> {
  const store = new DiagramStore(diagram);
  if ([...store.shapes.values()].every(({ at }) => at)) return store;
  applyArrangement(store, await arrange(store, undefined, ({ at }) => !at, layoutEngine));
  return store;
}
