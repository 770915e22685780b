import { computed, effect, signal } from "@preact/signals";
import Konva from "konva/lib/Core";
import { Shape as KonvaShape } from "konva/lib/Shape";
import { groupBy } from "../../common/base/graph.ts";
import { type Box, centre, type Point, type Size, union } from "../../common/geometry/box.ts";
import type { App } from "../state/app.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import { type Camera, centredOn, fitting, including, zoomedAbout } from "../state/view/camera.ts";
import { changeMapOf } from "./painting/change-marks.ts";
import { type Hints, overlayMarks } from "./painting/overlay.ts";
import { paintMarks } from "./painting/paint-marks.ts";
import { Painter } from "./painting/painter.ts";

const HOME: Camera = { x: 0, y: 0, zoom: 1 };

/** One diagram on a Konva stage, and the camera that looks at it. It only displays. */
export class CanvasView {
  readonly app: App;
  readonly diagram: OpenDiagram;
  readonly element: HTMLDivElement;
  readonly size = signal<Size>({ width: 0, height: 0 });
  readonly hints = signal<Hints>({});
  readonly hovered = signal<string | undefined>(undefined);
  /** The shape or connector whose label is being edited in place. */
  readonly renaming = signal<{ readonly type: "shape" | "connector"; readonly id: string } | undefined>(undefined);
  /** Where the pointer is on the canvas, while it is over it. */
  pointer: Point | undefined;
  /** Where its context menu was last opened. */
  menuPoint: Point | undefined;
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
  private readonly stops: (() => void)[];

  constructor(app: App, diagram: OpenDiagram, element: HTMLDivElement) {
    this.app = app;
    this.diagram = diagram;
    this.element = element;
    const stage = new Konva.Stage({ container: element, width: 1, height: 1, listening: false });
    const addLayer = (paint: (context: CanvasRenderingContext2D) => void): InstanceType<typeof Konva.Layer> => {
      const layer = new Konva.Layer({ listening: false });
      const sceneFunc = (): void => {
        const context = layer.getNativeCanvasElement().getContext("2d");
        if (!context) return;
        context.scale(this.zoom, this.zoom);
        context.translate(-this.camera.x, -this.camera.y);
        paint(context);
      };
      stage.add(layer.add(new KonvaShape({ sceneFunc })));
      return layer;
    };
    const painter = new Painter(
      (src) => this.imageUrl(src),
      () => content.batchDraw(),
    );
    const lifted = computed(() => this.hints.value.lifted);
    const showsGrid = computed(() => app.preferences.value.grid);
    const content = addLayer((context) => painter.paint(context, this, showsGrid.value, lifted.value));
    const overlay = addLayer((context) => paintMarks(context, overlayMarks(this)));

    const observer = new ResizeObserver(() => {
      // A hidden tab has no size; keeping the last one keeps its camera meaningful.
      if (element.clientWidth === 0 || element.clientHeight === 0) return;
      this.size.value = { width: element.clientWidth, height: element.clientHeight };
      stage.size(this.size.value);
    });
    observer.observe(element);
    this.stops = [
      effect(() => {
        if (!diagram.camera.value && this.size.value.width > 0) this.fit();
      }),
      effect(() => {
        [
          diagram.version.value,
          diagram.page.value,
          diagram.camera.value,
          app.theme.value,
          showsGrid.value,
          lifted.value,
        ];
        content.batchDraw();
        overlay.batchDraw();
      }),
      effect(() => {
        [
          diagram.selection.value,
          this.hints.value,
          this.hovered.value,
          diagram.diagnostics.value,
          diagram.relatives.value,
          this.changes.value,
          diagram.breakpoints.value,
          app.debugging.progress.value,
          app.debugging.pause.value,
        ];
        overlay.batchDraw();
      }),
      () => observer.disconnect(),
      () => painter.dispose(),
      () => stage.destroy(),
    ];
  }

  get camera(): Camera {
    return this.diagram.camera.value ?? HOME;
  }

  get zoom(): number {
    return this.camera.zoom;
  }

  get visible(): Box {
    const { x, y, zoom } = this.camera;
    return { x, y, width: this.size.value.width / zoom, height: this.size.value.height / zoom };
  }

  imageUrl(src: string): Promise<string> {
    return src.startsWith("data:") ? Promise.resolve(src) : this.app.host.readImage(this.diagram.id, src);
  }

  /** A canvas point in pixels from the view's corner. */
  toPixels({ x, y }: Point): Point {
    return { x: (x - this.camera.x) * this.zoom, y: (y - this.camera.y) * this.zoom };
  }

  toWindow(point: Point): Point {
    const [{ left, top }, { x, y }] = [this.element.getBoundingClientRect(), this.toPixels(point)];
    return { x: x + left, y: y + top };
  }

  pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: this.camera.x + (clientX - left) / this.zoom, y: this.camera.y + (clientY - top) / this.zoom };
  }

  panBy(pixels: Point): void {
    const { x, y, zoom } = this.camera;
    this.diagram.camera.value = { x: x + pixels.x / zoom, y: y + pixels.y / zoom, zoom };
  }

  zoomTo(zoom: number, about: Point = centre(this.visible)): void {
    this.diagram.camera.value = zoomedAbout(this.camera, this.toPixels(about), zoom);
  }

  fit(box: Box = this.diagram.scene.extent): void {
    this.diagram.camera.value = fitting(box, this.size.value);
  }

  bringIntoView(...ids: readonly string[]): void {
    this.bringBoxIntoView(union(ids.flatMap((id) => this.diagram.scene.shapes.get(id)?.box ?? [])));
  }

  bringBoxIntoView(box: Box): void {
    const size = this.size.value;
    if (box.width === 0 || size.width === 0) return;
    const isTiny = Math.max(box.width, box.height) * this.zoom < 48;
    this.diagram.camera.value = including(isTiny ? centredOn(centre(box), size, 1) : this.camera, box, size);
  }

  /** Selects a shape that has just been added, ready to be named. */
  startWith(id: string | undefined): void {
    if (id === undefined) return;
    this.app.reveal(this.diagram, id);
    this.renaming.value = { type: "shape", id };
  }

  focus(): void {
    this.element.focus({ preventScroll: true });
  }

  dispose(): void {
    for (const stop of this.stops) stop();
  }
}
