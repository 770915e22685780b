import { type Box, grown, type Point } from "../../common/diagram/geometry/box.ts";
import type { PlacedConnector, PlacedShape, Scene } from "../../common/diagram/geometry/scene.ts";
import { roleOf } from "../../common/diagram/meaning.ts";
import type { Shape } from "../../common/diagram/model.ts";
import { connectorMarks } from "../../common/picture/connector-marks.ts";
import { contextOf } from "../../common/picture/context.ts";
import type { Mark } from "../../common/picture/marks.ts";
import { shapeMarks } from "../../common/picture/shape-marks.ts";
import type { Theme } from "../../common/picture/theme.ts";
import { paintMarks, studioFor } from "./brush.ts";
import { paintFar, paintFarNames } from "./far-painter.ts";

/** The least zoom at which labels, and code, are worth drawing. */
const ZOOM = { labels: 0.25, code: 0.55 };
const MOST_IN_FULL = 700;

interface Drawing {
  readonly key: string;
  readonly marks: readonly Mark[];
}

/** Paints what is in view of a scene, and remembers each record's drawing until the record changes. */
export class Painter {
  private readonly drawings = new WeakMap<Shape | Point[], Drawing>();
  private readonly images = new Map<string, HTMLImageElement>();
  private readonly loadImage: (src: string) => Promise<string>;
  private readonly repaint: () => void;

  constructor(loadImage: (src: string) => Promise<string>, repaint: () => void) {
    this.loadImage = loadImage;
    this.repaint = repaint;
  }

  /** `lifted` shapes are being dragged, and go over the rest. */
  paint(
    context: CanvasRenderingContext2D,
    scene: Scene,
    visible: Box,
    zoom: number,
    theme: Theme,
    lifted?: ReadonlySet<string>,
  ): void {
    const area = grown(visible, 40);
    const [shapes, connectors] = [scene.shapesIn(area), scene.connectorsIn(area)];
    if (zoom < ZOOM.labels || shapes.length > MOST_IN_FULL) {
      paintFar(context, shapes, connectors, theme, zoom);
      paintFarNames(context, shapes, scene.page, theme, zoom);
      return;
    }
    const paintShape = (placed: PlacedShape): void => {
      context.translate(placed.box.x, placed.box.y);
      paintMarks(context, this.marksOfShape(scene, placed.shape, zoom >= ZOOM.code, theme), (src) => this.imageOf(src));
      context.translate(-placed.box.x, -placed.box.y);
    };
    for (const placed of shapes) if (!lifted?.has(placed.shape.id)) paintShape(placed);
    for (const placed of lifted ? shapes : []) if (lifted?.has(placed.shape.id)) paintShape(placed);
    if (connectors.length > MOST_IN_FULL) paintFar(context, [], connectors, theme, zoom);
    else for (const placed of connectors) paintMarks(context, this.marksOfConnector(scene, placed, theme));
  }

  private remembered(owner: Shape | Point[], key: string, draw: () => Mark[]): readonly Mark[] {
    const known = this.drawings.get(owner);
    if (known?.key === key) return known.marks;
    const marks = draw();
    this.drawings.set(owner, { key, marks });
    return marks;
  }

  private marksOfShape(scene: Scene, shape: Shape, showsCode: boolean, theme: Theme): readonly Mark[] {
    const context = contextOf(scene.store, shape, showsCode);
    return this.remembered(shape, `${theme.name} ${context.isStep} ${context.members} ${showsCode}`, () =>
      shapeMarks(shape, context, studioFor(theme)),
    );
  }

  private marksOfConnector(scene: Scene, placed: PlacedConnector, theme: Theme): readonly Mark[] {
    const [line, role] = [scene.lineOf(placed), roleOf(scene.store, placed.connector)];
    return this.remembered(line, `${theme.name} ${role}`, () =>
      connectorMarks(placed.connector, role, line, studioFor(theme)),
    );
  }

  private imageOf(src: string): HTMLImageElement | undefined {
    const known = this.images.get(src);
    if (known) return known.complete && known.naturalWidth > 0 ? known : undefined;
    const image = new Image();
    image.onload = this.repaint;
    this.images.set(src, image);
    // An image that cannot be read leaves its frame empty; the check names the cause.
    this.loadImage(src).then(
      (url) => Object.assign(image, { src: url }),
      () => undefined,
    );
    return undefined;
  }
}
