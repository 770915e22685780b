import { groupBy } from "../../../common/base/graph.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import { linkedCode, withLinkedCode } from "../../../common/diagram/linked-code.ts";
import { compareText, type Diagram, type End, labelOf, type Shape } from "../../../common/diagram/model.ts";
import { valueText } from "../../../common/format/fields.ts";
import { type DiagramChange, type DiagramDiff, IMPACTS } from "../../../common/protocol/changes.ts";
import { connectorChanges } from "./connectors.ts";
import { exportChanges } from "./exports.ts";
import { fieldChanges } from "./fields.ts";
import { shapeChanges } from "./shapes.ts";

/** The new id of each shape that has only been given another, as pasting does: its kind and label single it out. */
function newIdsOf(before: Diagram, after: Diagram): Map<End | undefined, string> {
  const strangers = (diagram: Diagram, other: Diagram): Map<string, Shape[]> =>
    groupBy(
      [...diagram.shapes.values()].filter(({ id }) => !other.shapes.has(id)),
      (shape) => JSON.stringify([shape.kind, labelOf(shape)]),
    );
  const arrivals = strangers(after, before);
  const ids = new Map<End | undefined, string>();
  for (const [key, [was, twin]] of strangers(before, after)) {
    const [is, rival] = arrivals.get(key) ?? [];
    if (was && is && !twin && !rival) ids.set(was.id, is.id);
  }
  return ids;
}

function withIds(diagram: Diagram, ids: ReadonlyMap<End | undefined, string>): Diagram {
  const shapes = [...diagram.shapes.values()].map(
    (shape): Shape => ({ ...shape, id: ids.get(shape.id) ?? shape.id, in: ids.get(shape.in) ?? shape.in }),
  );
  const connectors = [...diagram.connectors].map(
    ([id, { from, to, ...rest }]) => [id, { ...rest, from: ids.get(from) ?? from, to: ids.get(to) ?? to }] as const,
  );
  return {
    settings: diagram.settings,
    shapes: new Map(shapes.map((shape) => [shape.id, shape])),
    connectors: new Map(connectors),
  };
}

/** A version that git has put in a temp folder is without its linked files, which then count as unchanged. */
function withUnreadFrom(diagram: Diagram, other: Diagram): Diagram {
  const known = linkedCode(other);
  const texts = new Map<string, string>();
  for (const [file, code] of linkedCode(diagram)) {
    const borrowed = code === undefined ? known.get(file) : undefined;
    if (borrowed !== undefined) texts.set(file, borrowed);
  }
  return withLinkedCode(diagram, texts);
}

/** What differs between two versions of a diagram, the weightiest change first. It runs nothing. */
export function diffDiagrams(first: Diagram, second: Diagram): DiagramDiff {
  const [original, after] = [withUnreadFrom(first, second), withUnreadFrom(second, first)];
  const ids = newIdsOf(original, after);
  const before = ids.size > 0 ? withIds(original, ids) : original;
  const [was, is] = [languageNameOf(before), languageNameOf(after)];
  const changes = [
    ...fieldChanges(before.settings, after.settings, "the diagram", { subject: "diagram" }, (field) =>
      field !== "language" ? "minor" : was === is ? "cosmetic" : "breaking",
    ),
    // Shapes are evaluated in the order of their ids, so a new one is more than cosmetic.
    ...[...ids].map(([old, id]): DiagramChange => {
      const message = `Changed the id ${valueText(old)} to ${valueText(id)}`;
      return {
        impact: "minor",
        type: "changed",
        subject: "shape",
        shape: id,
        message,
        field: "id",
        before: old,
        after: id,
      };
    }),
    ...shapeChanges(before, after),
    ...(was === "typescript" && is === "typescript" ? exportChanges(before, after) : []),
    ...connectorChanges(before, after),
  ].sort((a, b) => IMPACTS.indexOf(b.impact) - IMPACTS.indexOf(a.impact) || compareText(a.message, b.message));
  return { impact: changes[0]?.impact ?? "none", changes };
}
