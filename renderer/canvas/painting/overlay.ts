import {
  between,
  bottom,
  centredAt,
  distance,
  grown,
  overlaps,
  type Point,
  right,
  segmentsOf,
} from "../../../common/geometry/box.ts";
import { portOf, SIDES } from "../../../common/geometry/outline.ts";
import { isClosed } from "../../../common/geometry/placement.ts";
import { linePath } from "../../../common/picture/connector-marks.ts";
import { ellipse, type Mark, roundedBox } from "../../../common/picture/marks.ts";
import { outlineOf } from "../../../common/picture/shape-marks.ts";
import { badgeCentre, REACH } from "../hits.ts";
import { PORT, portsOf } from "../ports.ts";
import type { CanvasView } from "../view.ts";
import { callMarks } from "./call-marks.ts";
import { changeMarks } from "./change-marks.ts";
import { breakpointMarks, coverageMarks, progressMarks } from "./debug-marks.ts";
import { heatMarks } from "./heat-marks.ts";
import { redrawn } from "./redrawn.ts";

function dot(point: Point, radius: number): string {
  return ellipse(centredAt(point, { width: 2 * radius, height: 2 * radius }));
}

function selectionMarks(view: CanvasView): Mark[] {
  const { scene, selection, shape: only } = view.diagram;
  const { accent, panel } = view.app.theme.value;
  const pixel = 1 / view.zoom;
  const { visible } = view;
  const handle = (path: string, fill = panel): Mark => ({
    type: "path",
    path,
    fill,
    stroke: accent,
    width: 1.5 * pixel,
  });
  const marks: Mark[] = [];
  for (const id of selection.value.shapes) {
    const placed = scene.shapes.get(id);
    if (placed && overlaps(placed.box, visible))
      marks.push({ type: "path", path: outlineOf(placed.shape, placed.box), stroke: accent, width: 2 * pixel });
  }
  for (const id of selection.value.connectors) {
    const placed = scene.connectors.get(id);
    if (!placed || (view.zoom < 0.2 && !view.diagram.connector)) continue;
    const line = scene.lineOf(placed);
    marks.push({ type: "path", path: linePath(line), stroke: `${accent}55`, width: 7 * pixel });
    if (!view.diagram.connector) continue;
    const route = scene.routeOf(placed);
    const { label } = route;
    // Drawn again over the glow, so that the label stays legible.
    marks.push(...redrawn(view, placed));
    // Each stretch that has room for it shows a grip, and each bend a handle. A filled end is fixed to its side.
    for (const [a, b] of view.hints.value.busy ? [] : segmentsOf(line)) {
      const [long, short, middle] = [14 * pixel, 5 * pixel, between(a, b, 0.5)];
      const grip = centredAt(
        middle,
        a.x === b.x ? { width: short, height: long } : { width: a.y === b.y ? long : short, height: short },
      );
      if (distance(a, b) > 40 * pixel && !(label && overlaps(label.box, grip)))
        marks.push(handle(roundedBox(grip, short / 2)));
    }
    marks.push(...line.slice(1, -1).map((bend) => handle(dot(bend, 3.5 * pixel))));
    for (const [tip, side] of [
      [line[0], placed.connector.fromSide],
      [line.at(-1), placed.connector.toSide],
    ] as const)
      if (tip) marks.push(handle(dot(tip, 5 * pixel), side ? accent : panel));
  }
  if (view.hints.value.busy) return marks;
  const box = only && !isClosed(only) ? scene.shapes.get(only.id)?.box : undefined;
  for (const x of box ? [box.x, right(box)] : []) {
    for (const y of box ? [box.y, bottom(box)] : [])
      marks.push(handle(roundedBox(centredAt({ x, y }, { width: 7 * pixel, height: 7 * pixel }), pixel)));
  }
  for (const id of new Set([view.hovered.value, only?.id])) {
    const around = id === undefined ? undefined : scene.shapes.get(id)?.box;
    for (const port of around ? portsOf(view, around) : [])
      marks.push({
        type: "path",
        path: dot(port, PORT.radius * pixel),
        fill: accent,
        stroke: panel,
        width: 1.5 * pixel,
      });
  }
  return marks;
}

function relativeMarks(view: CanvasView): Mark[] {
  const { scene, store, relatives } = view.diagram;
  const { colours } = view.app.theme.value;
  const ring = (ids: readonly string[] = [], stroke: string, gap: number): Mark[] =>
    ids.flatMap((id) => {
      const shape = store.shapes.get(id);
      const placed = shape && scene.shapes.get(scene.shownAs(shape)?.id ?? id);
      if (!placed || !overlaps(placed.box, view.visible)) return [];
      return { type: "path", path: outlineOf(placed.shape, grown(placed.box, gap)), stroke, width: 2 / view.zoom };
    });
  return view.hints.value.busy
    ? []
    : [...ring(relatives.value?.uses, colours.teal[1], 3), ...ring(relatives.value?.usedBy, colours.orange[1], 6)];
}

function problemMarks(view: CanvasView): Mark[] {
  const theme = view.app.theme.value;
  const { scene, diagnostics } = view.diagram;
  const pixel = 1 / view.zoom;
  const { visible } = view;
  const lines = diagnostics.value.flatMap(({ connector, severity }): Mark[] => {
    const placed = connector === undefined || severity === "hint" ? undefined : scene.connectors.get(connector);
    return placed
      ? [
          {
            type: "path",
            path: linePath(scene.lineOf(placed)),
            stroke: `${theme[severity === "error" ? "error" : "warning"]}55`,
            width: 7 * pixel,
          },
        ]
      : [];
  });
  const badges = [...view.problems.value].flatMap(([id, problems]): Mark[] => {
    const box = scene.shapes.get(id)?.box;
    if (!box || !overlaps(box, visible)) return [];
    const point = badgeCentre(box);
    const fill = problems.some(({ severity }) => severity === "error") ? theme.error : theme.warning;
    const text = problems.length > 9 ? "9+" : String(problems.length);
    return [
      { type: "path", path: dot(point, REACH.badge * pixel), fill, stroke: theme.canvas, width: 1.5 * pixel },
      {
        type: "text",
        text,
        x: point.x,
        y: point.y + 4 * pixel,
        centred: true,
        colour: theme.panel,
        font: { size: 11 * pixel, family: "text", bold: true },
      },
    ];
  });
  return [...lines, ...badges];
}

function hintMarks(view: CanvasView): Mark[] {
  const { target, side, splits, ghost, line, marquee, guides = [] } = view.hints.value;
  const { scene } = view.diagram;
  const { accent, colours, panel } = view.app.theme.value;
  const pixel = 1 / view.zoom;
  const placed = target === undefined ? undefined : scene.shapes.get(target);
  const split = splits === undefined ? undefined : scene.connectors.get(splits);
  const dash = [5 * pixel, 4 * pixel];
  const marks: (Mark | undefined)[] = [
    placed && {
      type: "path",
      path: outlineOf(placed.shape, grown(placed.box, 2 * pixel)),
      fill: `${accent}14`,
      stroke: accent,
      width: 3 * pixel,
    },
    ...(placed && side ? SIDES : []).map(
      (each): Mark | undefined =>
        placed && {
          type: "path",
          path: dot(portOf(placed.box, each), (each === side ? 6 : 4) * pixel),
          fill: each === side ? accent : panel,
          stroke: accent,
          width: 1.5 * pixel,
        },
    ),
    split && { type: "path", path: linePath(scene.lineOf(split)), stroke: accent, width: 5 * pixel },
    ghost && {
      type: "path",
      path: roundedBox(ghost, 6),
      fill: `${accent}1f`,
      stroke: accent,
      width: 1.5 * pixel,
      dash,
    },
    line && { type: "path", path: linePath(line), stroke: accent, width: 2 * pixel, dash },
    marquee && { type: "path", path: roundedBox(marquee, 0), fill: `${accent}1f`, stroke: accent, width: pixel },
    ...guides.map((guide): Mark => ({ type: "path", path: linePath(guide), stroke: colours.pink[1], width: pixel })),
  ];
  return marks.filter((mark) => mark !== undefined);
}

/** What is drawn over the diagram: the selection, problems, and the hints of a gesture. */
export function overlayMarks(view: CanvasView): Mark[] {
  return [
    // Their rings would be taken for changes.
    ...(view.changes.value ? changeMarks(view) : [...relativeMarks(view), ...callMarks(view)]),
    ...progressMarks(view),
    ...coverageMarks(view),
    ...heatMarks(view),
    ...selectionMarks(view),
    ...breakpointMarks(view),
    ...problemMarks(view),
    ...hintMarks(view),
  ];
}
