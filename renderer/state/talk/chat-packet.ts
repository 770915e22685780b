// How a chat's messages and answers travel in a workflow's packet.

import type { JsonSchema } from "../../../common/base/json-schema.ts";
import { type Diagram, type Shape, workflowOf } from "../../../common/diagram/model.ts";
import { ownField } from "../../../common/kinds/traits.ts";
import { partsOf, restore } from "../../../common/trace/restore.ts";
import type { Fields, Snapshot } from "../../../common/trace/snapshot.ts";

/** A workflow that can be talked to, with its model steps that keep a history. */
export interface Partner {
  readonly workflow: Shape;
  readonly speakers: readonly Shape[];
}

export function partnersIn(diagram: Diagram): Partner[] {
  const speakers = new Map<Shape, Shape[]>();
  for (const shape of diagram.shapes.values()) {
    const workflow = ownField(shape, "history") === undefined ? undefined : workflowOf(diagram, shape);
    if (workflow) speakers.set(workflow, [...(speakers.get(workflow) ?? []), shape]);
  }
  return [...speakers].map(([workflow, own]) => ({ workflow, speakers: own }));
}

export function answerFieldsOf({ speakers }: Partner): string[] {
  return speakers.flatMap((shape) => ownField(shape, "into")?.replace(/^packet\./, "") ?? []);
}

/** The text fields that could take the message, likeliest first: required ones, and then those last in the prompts. */
export function messageFieldsOf(partner: Partner, schema: JsonSchema | null): string[] {
  const prompts = partner.speakers.map(({ code = "" }) => code).join("\n");
  const used = [...prompts.matchAll(/\{\{\s*packet\.([\p{ID_Continue}$]+)\s*\}\}/gu)].map(([, name = ""]) => name);
  const properties: [string, JsonSchema][] = Object.entries(Object(schema?.properties));
  // Without a type, the prompts are all that there is to go by.
  const texts = schema?.properties
    ? properties.filter(([, { type, enum: values }]) => type === "string" && !values).map(([name]) => name)
    : [...new Set(used)];
  const isRequired = (name: string): number =>
    Number(Array.isArray(schema?.required) && schema.required.includes(name));
  return texts
    .filter((name) => used.includes(name) || !answerFieldsOf(partner).includes(name))
    .sort((a, b) => isRequired(b) - isRequired(a) || used.lastIndexOf(b) - used.lastIndexOf(a));
}

function canBeRestored(value: Snapshot): boolean {
  try {
    restore(value);
    return true;
  } catch {
    return false;
  }
}

/** The next message's packet: the final one, but for the answers and for the fields that a trace has `lost`. */
export function carriedOver(partner: Partner, sent: Fields, final: Snapshot): { packet: Fields; lost: string[] } {
  const fields = [...(partsOf(final) ?? [])];
  const lost = fields.filter(([, value]) => !canBeRestored(value)).map(([name]) => name);
  const asBefore = new Set([...lost, ...answerFieldsOf(partner)]);
  const kept = [
    ...fields.filter(([name]) => !asBefore.has(name)),
    ...Object.entries(sent).filter(([name]) => asBefore.has(name)),
  ];
  return { packet: Object.fromEntries(kept), lost };
}
