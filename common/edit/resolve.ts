import type * as z from "zod";
import type { Resolution } from "../base/diagnostic.ts";
import { connectorFields, settingsFields, shapeFields } from "../diagram/schema.ts";
import { type DiagramStore, EditError } from "../diagram/store.ts";
import { valueText, withField } from "../format/fields.ts";
import { readDiagram } from "../format/read.ts";
import { DEFAULT_KIND } from "../kinds/shape.ts";
import { type Conflict, conflictsIn, fieldInConflict, type Mergeable } from "../merge/conflicts.ts";
import { linesOf, markedConflicts } from "../merge/markers.ts";
import { updateConnector } from "./connectors.ts";
import { removeSelection } from "./remove.ts";
import { moveInto, updateShape } from "./shapes.ts";

const SETTLED = "That conflict is no longer there.";

function resolveLines(store: DiagramStore, id: string, { line, keep }: Resolution): void {
  const { code = "" } = store.shape(id);
  const conflict = markedConflicts(code).find((found) => found.line === line);
  if (!conflict) throw new EditError(SETTLED);
  const kept = keep === "both" ? conflict.ours + conflict.theirs : conflict[keep];
  const lines = linesOf(code).toSpliced(conflict.line - 1, conflict.endLine - conflict.line + 1, kept);
  updateShape(store, id, { code: lines.join("") });
}

/** The record without its note of a conflict, and that note if the side that it speaks for has won. */
function settle<Item extends Mergeable>(record: Item, { field, keep }: Resolution): [Item, Conflict | undefined] {
  const conflict = record.conflicts?.find((noted) => fieldInConflict(noted) === field);
  if (!conflict) throw new EditError(SETTLED);
  const rest = record.conflicts?.filter((other) => other !== conflict);
  const wins = keep === ("deletedBy" in conflict ? conflict.deletedBy : conflict.side);
  return [withField(record, "conflicts", rest?.length ? rest : undefined), wins ? conflict : undefined];
}

/** The record with the other side's value, which came from a file and so may be anything. */
function withValue<Item extends Mergeable>(
  record: Item,
  { field, value }: Extract<Conflict, { field: string }>,
  schema: z.ZodObject<Record<string, z.ZodType>>,
): Item {
  const type = Object.hasOwn(schema.shape, field) ? schema.shape[field] : undefined;
  const isYaml = (): boolean =>
    value === undefined ||
    (!/[\n\r]/.test(String(value)) && readDiagram(`shapewright: 1\nx: { x: ${value} }`).diagram !== undefined);
  if (!(type ? type.safeParse(value).success : isYaml()))
    throw new EditError(`The field ${valueText(field)} cannot be ${valueText(value)}.`);
  return withField(record, field, value, type !== undefined);
}

/** Settles one conflict that a merge has left. */
export function resolveConflict(store: DiagramStore, resolution: Resolution): void {
  const { shape: shapeId, connector: connectorId, line } = resolution;
  if (connectorId !== undefined) {
    const [connector, winner] = settle(store.connector(connectorId), resolution);
    const settled = winner && "field" in winner ? withValue(connector, winner, connectorFields) : connector;
    store.setConnector(connectorId, settled);
    if (winner && "deletedBy" in winner) removeSelection(store, { shapes: [], connectors: [connectorId] });
    // An empty patch checks the ends, and numbers the conditions.
    else updateConnector(store, connectorId, {});
  } else if (shapeId === undefined) {
    const [settings, winner] = settle(store.settings, resolution);
    store.setSettings(winner && "field" in winner ? withValue(settings, winner, settingsFields) : settings);
  } else if (line !== undefined) {
    resolveLines(store, shapeId, resolution);
  } else {
    const [shape, winner] = settle(store.shape(shapeId), resolution);
    store.setShape(shapeId, shape);
    if (!winner) return;
    if ("deletedBy" in winner) {
      removeSelection(store, { shapes: [shapeId], connectors: [] });
      return;
    }
    const settled = withValue(shape, winner, shapeFields);
    if (winner.field === "in") moveInto(store, [shapeId], settled.in);
    else if (winner.field === "kind") updateShape(store, shapeId, { kind: settled.kind ?? DEFAULT_KIND });
    else store.setShape(shapeId, settled);
  }
}

/** Settles every conflict that is at the given place; with no place, all that there are. */
export function resolveConflicts(store: DiagramStore, wanted: Resolution): void {
  const { shape, connector, field, line, keep } = wanted;
  const isWanted = (found: Resolution): boolean =>
    (shape === undefined || (found.shape === shape && found.connector === undefined)) &&
    (connector === undefined || found.connector === connector) &&
    (field === undefined || found.field === field) &&
    (line === undefined || found.line === line);
  const open = conflictsIn(store).flatMap(({ fix }) => (fix?.action === "resolve" && isWanted(fix) ? fix : []));
  if (open.length === 0) throw new EditError("There is no merge conflict there.");
  if (keep === "both" && open.some((found) => found.line === undefined))
    throw new EditError('Only lines of code can keep both sides. Add "field": "code", or keep ours or theirs.');
  // Last first, so that the lines of the others stay where they are. A deletion takes other conflicts with it.
  for (const found of open.toReversed()) {
    const isThere =
      found.connector === undefined
        ? found.shape === undefined || store.shapes.has(found.shape)
        : store.connectors.has(found.connector);
    if (isThere) resolveConflict(store, { ...found, keep });
  }
}
