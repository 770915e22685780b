import { titleOf } from "../../../common/base/text.ts";
import { roleOf } from "../../../common/diagram/meaning.ts";
import { type End, isContainer } from "../../../common/diagram/model.ts";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { type Box, centredAt, grown, overlaps } from "../../../common/geometry/box.ts";
import { type PlacedShape, Scene } from "../../../common/geometry/scene.ts";
import { connectorMarks, linePath } from "../../../common/picture/connector-marks.ts";
import { ellipse, type Mark } from "../../../common/picture/marks.ts";
import { LABEL_FONT, outlineOf } from "../../../common/picture/shape-marks.ts";
import { truncate } from "../../../common/picture/text-layout.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { CanvasView } from "../view.ts";
import { studioFor } from "./paint-marks.ts";

/** The colour of each kind of change, and a sign for those who cannot tell the colours apart. */
export const CHANGE_LOOKS = {
  added: { colour: "green", sign: "+" },
  changed: { colour: "orange", sign: "~" },
  removed: { colour: "red", sign: "−" },
  restyled: { colour: "grey", sign: "·" },
} as const;
type Status = keyof typeof CHANGE_LOOKS;

export interface ChangeMap {
  readonly shapes: ReadonlyMap<string, Status>;
  readonly connectors: ReadonlyMap<string, Status>;
  /** What was removed, with only as much of the diagram as gives it a place. */
  readonly ghosts: Scene;
}

export function statusOf({ type, impact }: DiagramChange): Status {
  return type === "changed" && impact === "cosmetic" ? "restyled" : type;
}

/** Where the changes of a comparison are, if there is one. */
export function changeMapOf({ comparison, store, version, page }: OpenDiagram): ChangeMap | undefined {
  const { before, diff, oldIds } = comparison.value ?? {};
  if (!before || !diff?.value || !oldIds) return undefined;
  version.value;
  const newIds = new Map([...oldIds.value].map(([id, old]) => [old, id]));
  const ghosts = new DiagramStore();
  const include = (old: string): string => {
    const id = newIds.get(old) ?? old;
    const shape = store.shapes.get(id) ?? before.shapes.get(id);
    if (shape && !ghosts.shapes.has(id)) ghosts.setShape(id, { ...shape, in: shape.in && include(shape.in) });
    return id;
  };
  const includeEnd = (end: End): End => (typeof end === "string" ? include(end) : end);
  const [shapes, connectors] = [new Map<string, Status>(), new Map<string, Status>()];
  const note = (statuses: Map<string, Status>, id: string, status: Status): void => {
    if (!statuses.has(id) || status === "added") statuses.set(id, status);
  };
  for (const change of diff.value.changes) {
    const { subject, shape, connector } = change;
    const status = subject === "export" ? "changed" : statusOf(change);
    const removed = status === "removed" && connector !== undefined && before.connectors.get(connector);
    if (removed)
      ghosts.setConnector(removed.id, { ...removed, from: includeEnd(removed.from), to: includeEnd(removed.to) });
    else if (connector !== undefined) note(connectors, connector, status);
    else if (shape !== undefined && status === "removed") shapes.set(include(shape), status);
    else if (shape !== undefined) note(shapes, shape, status);
  }
  return { shapes, connectors, ghosts: new Scene(ghosts, page.value) };
}

/** Rings around what was added or changed, and dashed outlines where something was removed. */
export function changeMarks({ app, diagram, changes, zoom, visible }: CanvasView): Mark[] {
  if (!changes.value) return [];
  const { shapes, connectors, ghosts } = changes.value;
  const { scene, store } = diagram;
  const theme = app.theme.value;
  const studio = studioFor(theme);
  const pixel = 1 / zoom;
  const inkOf = (status: Status): string => theme.colours[CHANGE_LOOKS[status].colour][1];
  const badge = (box: Box, status: Status): Mark[] => {
    const [x, y] = [box.x + box.width - 13 * pixel, box.y + box.height - 13 * pixel];
    const font = { size: 13 * pixel, family: "text", bold: true } as const;
    return [
      {
        type: "path",
        path: ellipse(centredAt({ x, y }, { width: 16 * pixel, height: 16 * pixel })),
        fill: inkOf(status),
        stroke: theme.canvas,
        width: 1.5 * pixel,
      },
      {
        type: "text",
        text: CHANGE_LOOKS[status].sign,
        x,
        y: y + 4.5 * pixel,
        centred: true,
        colour: theme.panel,
        font,
      },
    ];
  };
  const ring = ({ shape, box }: PlacedShape, status: Status): Mark[] => {
    const [stroke, isSlight] = [inkOf(status), status === "restyled"];
    const fill = isSlight || isContainer(shape) ? undefined : `${stroke}1c`;
    const path = outlineOf(shape, grown(box, 3 * pixel));
    return [
      { type: "path", path, stroke, fill, width: (isSlight ? 1.5 : 2.5) * pixel },
      ...(isSlight || zoom < 0.2 ? [] : badge(box, status)),
    ];
  };
  const ghost = ({ shape, box }: PlacedShape): Mark[] => {
    const stroke = inkOf("removed");
    const text = truncate(titleOf(shape), box.width - 16, LABEL_FONT, studio);
    const y = box.y + (isContainer(shape) ? 21 : box.height / 2 + 4);
    return [
      {
        type: "path",
        path: outlineOf(shape, box),
        stroke,
        fill: `${stroke}14`,
        width: 2 * pixel,
        dash: [6 * pixel, 5 * pixel],
      },
      { type: "text", text, x: box.x + box.width / 2, y, centred: true, colour: stroke, font: LABEL_FONT },
      ...(zoom < 0.2 ? [] : badge(box, "removed")),
    ];
  };

  const marks: Mark[] = [];
  for (const placed of ghosts.connectorsIn(visible))
    marks.push(...connectorMarks({ ...placed.connector, stroke: "red" }, "reference", ghosts.lineOf(placed), studio));
  for (const placed of scene.connectorsIn(visible)) {
    const status = connectors.get(placed.connector.id);
    if (!status) continue;
    const line = scene.lineOf(placed);
    const recoloured = { ...placed.connector, stroke: CHANGE_LOOKS[status].colour };
    marks.push({ type: "path", path: linePath(line), stroke: `${inkOf(status)}55`, width: 7 * pixel });
    marks.push(...connectorMarks(recoloured, roleOf(store, recoloured), line, studio));
  }
  // A closed container stands for the changes inside it.
  const shown = new Map<PlacedShape, Status>();
  for (const [id, status] of shapes) {
    const shape = store.shapes.get(id) ?? ghosts.store.shapes.get(id);
    const holder = shape && (store.shapes.has(id) ? scene : ghosts).shownAs(shape);
    const placed = holder && (scene.shapes.get(holder.id) ?? ghosts.shapes.get(holder.id));
    if (!placed || !overlaps(placed.box, visible)) continue;
    const own = shapes.get(placed.shape.id);
    if (status !== "restyled" || !shown.has(placed))
      shown.set(placed, own === "added" || own === "removed" ? own : status === "restyled" ? status : "changed");
  }
  return marks.concat(
    [...shown].flatMap(([placed, status]) => (status === "removed" ? ghost(placed) : ring(placed, status))),
  );
}
