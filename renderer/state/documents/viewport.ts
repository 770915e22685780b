import { signal } from "@preact/signals";
import type { Box, Point, Size } from "../../../common/geometry/box.ts";
import { centre, union } from "../../../common/geometry/box.ts";
import type { Camera } from "./camera.ts";
import { centredOn, fitting, including, zoomedAbout } from "./camera.ts";
import type { OpenDiagram } from "./open-diagram.ts";

const HOME: Camera = { x: 0, y: 0, zoom: 1 };

/** The part of a diagram that its tab shows, and the ways to move it. */
export class Viewport {
  readonly diagram: OpenDiagram;
  readonly element: HTMLDivElement;
  readonly size = signal<Size>({ width: 0, height: 0 });
  /** The shape or connector whose label is being edited in place. */
  readonly renaming = signal<{ readonly type: "shape" | "connector"; readonly id: string } | undefined>(undefined);
  /** Where the pointer is on the canvas, while it is over it. */
  pointer: Point | undefined;
  /** Where its context menu was last opened. */
  menuPoint: Point | undefined;

  constructor(diagram: OpenDiagram, element: HTMLDivElement) {
    this.diagram = diagram;
    this.element = element;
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

  focus(): void {
    this.element.focus({ preventScroll: true });
  }
}
