import { packetTypeOf } from "../../../../common/diagram/meaning.ts";
import type { Diagram } from "../../../../common/diagram/model.ts";
import type { Changes } from "../../../../common/edit/changes.ts";
import type { ConnectorPatch } from "../../../../common/edit/connectors.ts";
import type { ShapePatch } from "../../../../common/edit/shapes.ts";
import type { ValuePath } from "../../../../common/kinds/arguments.ts";
import { parseUse } from "../../../../common/kinds/function/use.ts";
import type { ShapeRecord } from "../../../../common/kinds/shape.ts";
import { ownField } from "../../../../common/kinds/traits.ts";
import type { TextEdit } from "../../../../common/protocol/language.ts";
import type { Quote } from "../names/module.ts";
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

/** A field's value with other text at the end of a path, or with the last key of that path renamed. */
function withText(held: unknown, [first, ...rest]: ValuePath, text: string, isKey = false): unknown {
  if (first === undefined) return text;
  if (Array.isArray(held)) return held.with(Number(first), withText(held[Number(first)], rest, text, isKey));
  const entries = Object.entries(Object(held)).map(([key, value]) => {
    if (key !== first) return [key, value];
    return isKey && rest.length === 0 ? [text, value] : [key, withText(value, rest, text, isKey)];
  });
  return Object.fromEntries(entries);
}

/** The new text of each copied value that was edited. Keys come last, inner ones first, so that every path still holds. */
function rewrittenQuotes(
  quotes: readonly Quote[],
  edits: readonly Replacement[],
  bodyOffset: number,
): [Quote, string][] {
  // A field may be copied in several parts, and a step more than once.
  const gathered = new Map<string, { quote: Quote; all: Map<number, Replacement> }>();
  for (const quote of quotes) {
    const { start, text, field, shape, connector, path, isKey, within } = quote;
    const offset = bodyOffset + start;
    const here = edits.filter((edit) => edit.start >= offset && edit.end <= offset + text.length);
    if (here.length === 0 || quote.isAdded) continue;
    const key = JSON.stringify([shape, connector, field, path, isKey]);
    const { all } = gathered.get(key) ?? { all: new Map<number, Replacement>() };
    const shift = (within?.offset ?? 0) - offset;
    for (const edit of here) all.set(edit.start + shift, { ...edit, start: edit.start + shift, end: edit.end + shift });
    gathered.set(key, { quote, all });
  }
  const rank = ({ isKey, path = [] }: Quote): number => (isKey ? 1 / path.length : 0);
  return [...gathered.values()]
    .sort((a, b) => rank(a.quote) - rank(b.quote))
    .map(({ quote, all }) => [quote, replaced(quote.within?.whole ?? quote.text, [...all.values()], 0)]);
}

/** Steps that use one export share its import, which quotes only the first of them. */
function sharingImport(
  quotes: readonly Quote[],
  { within }: Quote,
  text: string,
  diagram: Diagram,
): [string, string][] {
  const [was, is] = [parseUse(within?.whole), parseUse(text)];
  if (!was?.module || !is || was.name === is.name) return [];
  return [...new Set(quotes.map(({ shape }) => shape))].flatMap((id) => {
    const shape = diagram.shapes.get(id);
    const use = parseUse(shape && ownField(shape, "use"));
    const isSame = use && use.module === was.module && use.name === was.name;
    return isSame ? [[id, `${use.module}#${[is.name, ...use.members].join(".")}`]] : [];
  });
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
    for (const [quote, text] of rewrittenQuotes(module.quotes ?? [], replacements, bodyOffset)) {
      const { field, shape, connector } = quote;
      const held: unknown = Reflect.get({ ...diagram.shapes.get(shape), ...shapes.get(shape) }, field);
      const patch = { [field]: withText(held, quote.path ?? [], text, quote.isKey) };
      if (connector === undefined) shapes.set(shape, { ...shapes.get(shape), ...patch });
      else connectors.set(connector, { ...connectors.get(connector), ...patch });
      for (const [step, use] of field === "use" ? sharingImport(module.quotes ?? [], quote, text, diagram) : [])
        shapes.set(step, { ...shapes.get(step), use });
    }
    const own = shapes.get(id);
    if (own && module.quotes) shapes.set(id, withLabel(module.shape, own));
  }
  return { shapes: [...shapes], connectors: [...connectors] };
}
