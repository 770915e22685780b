import Konva from "konva/lib/Core";
import { roleOf } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { routeRoleOf } from "../../../common/diagram/steps/roles.ts";
import {
  type Box,
  difference,
  grown,
  ORIGIN,
  overlaps,
  type Point,
  pointBox,
  shifted,
  union,
} from "../../../common/geometry/box.ts";
import { enlargedLabel } from "../../../common/geometry/enlarged-label.ts";
import { piecesOf } from "../../../common/geometry/line-pieces.ts";
import type { PlacedConnector, Route } from "../../../common/geometry/lines/router.ts";
import type { Scene } from "../../../common/geometry/scene.ts";
import { connectorMarks, linePath } from "../../../common/picture/connector-marks.ts";
import { asDrawn, contextOf } from "../../../common/picture/context.ts";
import { type Detail, detailAt } from "../../../common/picture/detail.ts";
import type { Mark } from "../../../common/picture/marks.ts";
import { shapeMarks } from "../../../common/picture/shape-marks.ts";
import type { Theme } from "../../../common/picture/theme.ts";
import { drawingKitFor } from "../../controls/measure-text.ts";
import type { CanvasView } from "../view.ts";
import { Backdrop } from "./backdrop.ts";
import { paintGrid } from "./grid.ts";
import { paintOverview, paintOverviewNames } from "./overview-painter.ts";
import { paintMarks } from "./paint-marks.ts";

/** With more shapes in view they are drawn as blocks, and with more connectors those as hairlines. */
const MOST_IN_FULL = { near: 700, small: 150 };
/** Below this zoom, shapes count as small. */
const SMALL_ZOOM = 0.25;
/** With more shapes in view, a zoom stretches the last picture until it rests. */
const MOST_EACH_FRAME = { full: 40, far: 1000 };
/** How far a badge or a caption reaches beyond its shape or line, and from afar a container's name. */
const OVERHANG = 60;
const NAME_PIXELS = 16;
/** How far an arrowhead or an enlarged label reaches beyond its connector's area. Each connector within it is routed. */
const LINE_OVERHANG = 28;
/** A whole number of every pattern of dashes. */
const PIECE_LENGTH = 440;

/** During a drag: what it leaves, what it carries, and the connectors that it may stretch. */
type Layer = "staying" | "carried" | "between";

interface Drawing {
  readonly key: string;
  readonly marks: readonly Mark[];
}

/** Paints what is in view of a scene, and remembers each record's drawing until the record changes. */
export class Painter {
  private readonly drawings = new WeakMap<Shape | Route | Point[], Drawing>();
  private readonly images = new Map<string, HTMLImageElement>();
  private readonly loadImage: (src: string) => Promise<string>;
  private readonly pieces = new WeakMap<Route, { points: Point[]; box: Box }[]>();
  private readonly staying: Backdrop;
  private readonly carried: Backdrop;

  constructor(loadImage: (src: string) => Promise<string>, repaint: () => void) {
    this.loadImage = loadImage;
    this.staying = new Backdrop(repaint);
    this.carried = new Backdrop(repaint);
  }

  /** `lifted` shapes are being dragged, and go over the rest. */
  paint(
    context: CanvasRenderingContext2D,
    view: CanvasView,
    showsGrid: boolean,
    lifted: ReadonlySet<string> | undefined,
  ): void {
    const { diagram, zoom, camera } = view;
    const { scene } = diagram;
    const theme = view.app.theme.value;
    const visible = grown(view.visible, OVERHANG);
    const most = zoom < SMALL_ZOOM ? MOST_IN_FULL.small : MOST_IN_FULL.near;
    const isFar = scene.hasMoreShapesThan(most, visible);
    const hasHairlines = isFar || scene.hasMoreConnectorsThan(Math.max(most, 2 * MOST_IN_FULL.small), visible);
    const detail = detailAt(zoom);
    // A drag changes nothing but what it carries, which moves as one picture over another of the rest.
    const key = [
      scene,
      theme,
      showsGrid,
      isFar,
      hasHairlines,
      lifted ?? (isFar ? diagram.overviewVersion : diagram.version).value,
    ];
    const isCostly = scene.hasMoreShapesThan(isFar ? MOST_EACH_FRAME.far : MOST_EACH_FRAME.full, visible);
    const layerOf = ({ connector: { from, to } }: PlacedConnector): Layer => {
      if (!lifted) return "staying";
      if (typeof from !== "string" || typeof to !== "string" || lifted.has(from) !== lifted.has(to)) return "between";
      return lifted.has(from) ? "carried" : "staying";
    };
    const paintLayer = (target: CanvasRenderingContext2D, part: Box, layer: Layer, among?: PlacedConnector[]): void => {
      const area = grown(part, Math.max(NAME_PIXELS / zoom, isFar ? 0 : OVERHANG));
      const shapes =
        layer === "between"
          ? []
          : scene.shapesIn(area).filter(({ shape }) => (lifted?.has(shape.id) ? "carried" : "staying") === layer);
      const reach = grown(part, isFar ? 1 / zoom : Math.max(LINE_OVERHANG, 2 / zoom));
      const connectors = (among ?? scene.connectorsIn(reach)).filter((placed) => layerOf(placed) === layer);
      if (isFar) {
        paintOverview(target, shapes, connectors, theme, zoom);
        paintOverviewNames(target, shapes, scene.page, theme, zoom);
        return;
      }
      for (const { shape, box } of shapes) {
        target.translate(box.x, box.y);
        paintMarks(target, this.marksOfShape(scene, shape, detail, theme), (src) => this.imageOf(src));
        target.translate(-box.x, -box.y);
      }
      if (hasHairlines) paintOverview(target, [], connectors, theme, zoom);
      else this.paintConnectors(target, scene, connectors, area, detail, theme);
      if (zoom < SMALL_ZOOM) paintOverviewNames(target, shapes, scene.page, theme, zoom);
    };

    this.staying.show(context, camera, Konva.pixelRatio, key, isCostly, (target, part) => {
      if (showsGrid) paintGrid(target, part, zoom, theme.grid);
      paintLayer(target, part, "staying");
    });
    if (!lifted) return;
    const anchor = [...lifted].map((id) => scene.shapes.get(id)?.box).find(Boolean) ?? ORIGIN;
    this.carried.show(
      context,
      { ...difference(camera, anchor), zoom },
      Konva.pixelRatio,
      key,
      false,
      (target, part) => {
        target.translate(-anchor.x, -anchor.y);
        paintLayer(target, shifted(part, anchor), "carried");
      },
    );
    const attached = [...lifted].flatMap((id) => scene.store.connectorsAt(id).map((connector) => connector.id));
    paintLayer(
      context,
      view.visible,
      "between",
      [...new Set([...attached, ...scene.looseEnds.keys()])].flatMap((id) => scene.connectors.get(id) ?? []),
    );
  }

  dispose(): void {
    this.staying.dispose();
  }

  /** Only the pieces in the area: dashes cost by the whole length of a line, seen or not. */
  private paintConnectors(
    context: CanvasRenderingContext2D,
    scene: Scene,
    connectors: readonly PlacedConnector[],
    area: Box,
    detail: Detail,
    theme: Theme,
  ): void {
    const painted = new Set<string>();
    for (const placed of connectors) {
      const route = scene.routeOf(placed);
      const { line, hops } = route;
      const pieces =
        this.pieces.get(route) ??
        piecesOf(line, PIECE_LENGTH).map((points) => ({ points, box: grown(union(points.map(pointBox)), OVERHANG) }));
      this.pieces.set(route, pieces);
      const seen = pieces.filter(({ box }) => overlaps(box, area));
      if (seen.length === 0) continue;
      const [stroke, ...rest] = this.marksOfConnector(scene, placed, detail, theme);
      if (stroke?.type !== "path") continue;
      for (const { points } of seen) {
        const style = `${stroke.stroke} ${stroke.width} ${stroke.dash}`;
        const marks = this.remembered(points, style, () => [{ ...stroke, path: linePath(points, hops) }]);
        // In a crowd, connectors that fan out from one shape share long stretches.
        const name = style + JSON.stringify(points);
        if (!painted.has(name)) paintMarks(context, marks);
        painted.add(name);
      }
      paintMarks(context, rest);
    }
  }

  private remembered(owner: Shape | Route | Point[], key: string, draw: () => Mark[]): readonly Mark[] {
    const known = this.drawings.get(owner);
    if (known?.key === key) return known.marks;
    const marks = draw();
    this.drawings.set(owner, { key, marks });
    return marks;
  }

  private marksOfShape(scene: Scene, shape: Shape, detail: Detail, theme: Theme): readonly Mark[] {
    const context = contextOf(scene.store, shape, detail);
    const { isStep, members, showsCode, magnify, badges } = context;
    const key = `${theme.name} ${isStep} ${members} ${showsCode} ${magnify} ${badges.map(({ text }) => text)}`;
    return this.remembered(shape, key, () => shapeMarks(shape, context, drawingKitFor(theme)));
  }

  private marksOfConnector(scene: Scene, placed: PlacedConnector, detail: Detail, theme: Theme): readonly Mark[] {
    const connector = asDrawn(scene.store, placed.connector);
    const [route, role] = [scene.routeOf(placed), roleOf(scene.store, connector)];
    const parallel = routeRoleOf(scene.store, connector);
    const frame = enlargedLabel(scene, placed, detail.magnify);
    const key = [
      theme.name,
      role,
      connector.stroke,
      parallel?.forks,
      parallel?.joins,
      detail.weight,
      frame?.x,
      frame?.y,
      frame?.width,
    ].join();
    return this.remembered(route, key, () =>
      connectorMarks(connector, role, route, drawingKitFor(theme), parallel, detail.weight, frame),
    );
  }

  private imageOf(src: string): HTMLImageElement | undefined {
    const known = this.images.get(src);
    if (known) return known.complete && known.naturalWidth > 0 ? known : undefined;
    const image = new Image();
    image.onload = () => [this.staying.discard(), this.carried.discard()];
    this.images.set(src, image);
    // An image that cannot be read leaves its frame empty; the check names the cause.
    this.loadImage(src).then(
      (url) => Object.assign(image, { src: url }),
      () => undefined,
    );
    return undefined;
  }
}
