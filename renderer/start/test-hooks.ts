import { labelOf } from "../../common/diagram/model.ts";
import { writeDiagram } from "../../common/format/write.ts";
import type { Box, Point } from "../../common/geometry/box.ts";
import { labelPointOf } from "../../common/geometry/lines/router.ts";
import type { ShapeUsage } from "../../common/protocol/language.ts";
import { canvasOf } from "../canvas/view.ts";
import type { Uses } from "../state/services.ts";

export interface Inspection {
  readonly text: string;
  readonly selected: readonly string[];
  readonly highlighted?: string;
  readonly relatives?: ShapeUsage;
  readonly zoom: number;
  /** The steps that are lit, and the connectors that are marked as `from>to`. */
  readonly progress: { readonly steps: Readonly<Record<string, string>>; readonly taken: readonly string[] };
  readonly shapes: readonly (Box & { readonly id: string; readonly label: string })[];
  readonly connectors: readonly {
    readonly from: unknown;
    readonly to: unknown;
    readonly line: readonly Point[];
    readonly labelPoint: Point;
  }[];
}

/** A canvas has no elements to find, so this tells tests and benchmarks where things are in the window. It changes nothing. */
export function exposeTestHooks(app: Uses<"documents" | "debugging">): void {
  const inspectDiagram = (): Inspection | undefined => {
    const view = canvasOf(app.documents.activeView);
    if (!view) return undefined;
    const { scene, store, selection } = view.diagram;
    const { steps, connectors } = app.debugging.progress.value;
    const taken = [...connectors]
      .flatMap((id) => store.connectors.get(id) ?? [])
      .map(({ from, to }) => `${from}>${to}`);
    return {
      progress: { steps: Object.fromEntries(steps), taken },
      text: writeDiagram(store),
      selected: selection.value.shapes,
      highlighted: view.hints.value.target,
      relatives: view.diagram.relatives.value,
      zoom: view.zoom,
      shapes: scene.stacked.map(({ shape, box }) => ({
        id: shape.id,
        label: labelOf(shape),
        ...view.toWindow(box),
        width: box.width * view.zoom,
        height: box.height * view.zoom,
      })),
      connectors: scene.connectorsIn(view.visible).map((placed) => ({
        ...placed.connector,
        line: scene.lineOf(placed).map((point) => view.toWindow(point)),
        labelPoint: view.toWindow(labelPointOf(scene.routeOf(placed))),
      })),
    };
  };
  // For a diagram too large to inspect whole.
  const locateShape = (id: string): (Box & { zoom: number }) | undefined => {
    const view = app.documents.activeView;
    const box = view?.diagram.camera.value && view.diagram.scene.shapes.get(id)?.box;
    return (
      view &&
      box && { ...view.toWindow(box), width: box.width * view.zoom, height: box.height * view.zoom, zoom: view.zoom }
    );
  };
  Object.assign(window, { inspectDiagram, locateShape });
}
