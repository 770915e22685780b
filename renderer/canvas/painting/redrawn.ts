import { roleOf } from "../../../common/diagram/meaning.ts";
import { routeRoleOf } from "../../../common/diagram/steps/roles.ts";
import { enlargedLabel } from "../../../common/geometry/enlarged-label.ts";
import type { PlacedConnector } from "../../../common/geometry/lines/router.ts";
import { connectorMarks } from "../../../common/picture/connector-marks.ts";
import { asDrawn } from "../../../common/picture/context.ts";
import { detailAt } from "../../../common/picture/detail.ts";
import type { Mark } from "../../../common/picture/marks.ts";
import { drawingKitFor } from "../../controls/measure-text.ts";
import type { CanvasView } from "../view.ts";

/** A connector exactly as the canvas shows it, to go over a highlight. `stroke` gives it another colour. */
export function redrawn({ app, diagram, zoom }: CanvasView, placed: PlacedConnector, stroke?: string): Mark[] {
  const { store, scene } = diagram;
  const connector = stroke === undefined ? asDrawn(store, placed.connector) : { ...placed.connector, stroke };
  const [role, kit] = [roleOf(store, connector), drawingKitFor(app.theme.value)];
  const { weight, magnify } = detailAt(zoom);
  const frame = enlargedLabel(scene, placed, magnify);
  return connectorMarks(connector, role, scene.routeOf(placed), kit, routeRoleOf(store, connector), weight, frame);
}
