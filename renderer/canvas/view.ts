import { computed, signal } from "@preact/signals";
import { groupBy } from "../../common/base/graph.ts";
import type { Box, Point } from "../../common/geometry/box.ts";
import type { Side } from "../../common/geometry/outline.ts";
import type { Guide } from "../../common/geometry/snapping.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import { Viewport } from "../state/documents/viewport.ts";
import type { FileAccess, Uses } from "../state/services.ts";
import { changeMapOf } from "./change-map.ts";

/** What the canvas works with, as its gestures can open a file, draw a connector or show a problem. */
export type CanvasServices = Uses<FileAccess | "theme" | "navigation" | "runner" | "debugging" | "tests" | "history">;

/** What a gesture shows while it lasts. */
export interface GestureHints {
  /** The container that a drop would join, or the shape that a connector would end on. */
  readonly target?: string;
  /** The side of `target` that the end of a connector would be fixed to. */
  readonly side?: Side | "any";
  /** The connector that a drop would split. */
  readonly splits?: string;
  readonly lifted?: ReadonlySet<string>;
  readonly ghost?: Box;
  readonly line?: readonly Point[];
  readonly marquee?: Box;
  readonly guides?: readonly Guide[];
  readonly busy?: boolean;
}

/** A viewport, with all else that is painted in it. */
export class CanvasView extends Viewport {
  readonly app: CanvasServices;
  readonly hints = signal<GestureHints>({});
  readonly hovered = signal<string | undefined>(undefined);
  /** Errors and warnings by the shape that shows them, which may be a collapsed container. */
  readonly problems = computed(() => {
    const { diagnostics, version, page, store } = this.diagram;
    const shown = diagnostics.value.filter(({ severity }) => severity !== "hint");
    if (shown.length > 0) [version.value, page.value];
    const groups = groupBy(shown, ({ shape: id }) => {
      const shape = id === undefined ? undefined : store.shapes.get(id);
      return (shape && this.diagram.scene.shownAs(shape)?.id) ?? "";
    });
    groups.delete("");
    return groups;
  });
  readonly changes = computed(() => changeMapOf(this.diagram));

  constructor(app: CanvasServices, diagram: OpenDiagram, element: HTMLDivElement) {
    super(diagram, element);
    this.app = app;
  }
}

/** Every viewport is a canvas's, though the layers below it know only the viewport. */
export function canvasOf(viewport: Viewport | undefined): CanvasView | undefined {
  return viewport instanceof CanvasView ? viewport : undefined;
}
