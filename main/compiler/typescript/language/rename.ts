import { packetTypeOf } from "../../../../common/diagram/meaning.ts";
import type { Diagram } from "../../../../common/diagram/model.ts";
import type { Changes } from "../../../../common/edit/changes.ts";
import type { ConnectorPatch } from "../../../../common/edit/connectors.ts";
import type { ShapePatch } from "../../../../common/edit/shapes.ts";
import { fieldsOf } from "../../../../common/format/fields.ts";
import type { ShapeRecord } from "../../../../common/kinds/shape.ts";
import type { TextEdit } from "../../../../common/protocol/language.ts";
import type { SourceFile } from "../names/source-file.ts";
import type { Span } from "../syntax/analyze.ts";
import { isInBody, spanOf } from "./positions.ts";

type Replacement = Span & { readonly text: string };

function replaced(text: string, replacements: readonly Replacement[], offset: number): string {
  let result = text;
  for (const { start, end, text: fresh } of replacements.toSorted((a, b) => b.start - a.start))
    result = result.slice(0, start - offset) + fresh + result.slice(end - offset);
  return result;
}

/** A label that is the workflow's name stays its name, and then no longer says what its packet is. */
function withLabel(workflow: ShapeRecord, patch: ShapePatch): ShapePatch {
  if (patch.name === undefined || workflow.name !== undefined) return patch;
  const packet = patch.packet ?? packetTypeOf(workflow);
  const implied = packetTypeOf({ ...workflow, label: patch.name, packet: undefined });
  return { label: patch.name, ...(packet !== implied && { packet }) };
}

/** Turns edits of the generated sources into changes to the diagram. An edit of generated code changes the field that it was copied from. */
export function changesFor(edited: ReadonlyMap<SourceFile, readonly TextEdit[]>, diagram: Diagram): Changes {
  const shapes = new Map<string, ShapePatch>();
  const connectors = new Map<string, ConnectorPatch>();
  for (const [file, edits] of edited) {
    const { module, bodyOffset } = file;
    if (!module) continue;
    const { id } = module.shape;
    const replacements = edits
      .filter((edit) => isInBody(file, edit))
      .map((edit) => ({ ...spanOf(file.text, edit), text: edit.text }));
    if (!module.quotes && replacements.length > 0)
      shapes.set(id, { ...shapes.get(id), code: replaced(module.body, replacements, bodyOffset) });
    // A field may be copied in several parts, and a step more than once.
    const gathered = new Map<string, Map<number, Replacement>>();
    for (const { start, text, field, shape, connector, index, within = { whole: text, offset: 0 } } of module.quotes ??
      []) {
      const offset = bodyOffset + start;
      const here = replacements.filter((edit) => edit.start >= offset && edit.end <= offset + text.length);
      if (here.length === 0) continue;
      const key = JSON.stringify([shape, connector, field, index]);
      const all = gathered.get(key) ?? new Map<number, Replacement>();
      const shift = within.offset - offset;
      for (const edit of here)
        all.set(edit.start + shift, { ...edit, start: edit.start + shift, end: edit.end + shift });
      gathered.set(key, all);
      const fresh = replaced(within.whole, [...all.values()], 0);
      const list = fieldsOf(diagram.shapes.get(shape)).get(field);
      const patch = { [field]: index !== undefined && Array.isArray(list) ? list.with(index, fresh) : fresh };
      if (connector === undefined) shapes.set(shape, { ...shapes.get(shape), ...patch });
      else connectors.set(connector, { ...connectors.get(connector), ...patch });
    }
    const own = shapes.get(id);
    if (own && module.quotes) shapes.set(id, withLabel(module.shape, own));
  }
  return { shapes: [...shapes], connectors: [...connectors] };
}
