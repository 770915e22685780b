import { oneLine, titleOf } from "../base/text.ts";
import { type Connector, compareText, type Diagram, type End, shapeAtEnd } from "../diagram/model.ts";
import type { PreservedText } from "../kinds/fields.ts";
import { inlineCode, inlineValue } from "./yaml-text.ts";

/** A record's fields by name, the unknown ones among them as their YAML text. */
export function fieldsOf(record: PreservedText | undefined): Map<string, unknown> {
  const known = Object.entries(record ?? {}).filter(
    ([name, value]) => value !== undefined && name !== "id" && name !== "unknown" && name !== "comments",
  );
  return new Map([...known, ...(record?.unknown ?? [])]);
}

/** The record with one field set, or with `undefined` removed. The caller answers for the value's type. */
export function withField<Item extends PreservedText>(
  record: Item,
  name: string,
  value: unknown,
  isKnown = true,
): Item {
  if (isKnown) {
    const changed: Item = { ...record, [name]: value };
    if (value === undefined) Reflect.deleteProperty(changed, name);
    return changed;
  }
  const unknown = (record.unknown ?? []).filter(([other]) => other !== name);
  if (value !== undefined) unknown.push([name, String(value)]);
  return withField(record, "unknown", unknown.length > 0 ? unknown.sort(([a], [b]) => compareText(a, b)) : undefined);
}

/** A field's value, short enough for a message. */
export function valueText(value: unknown): string {
  const text =
    value === undefined
      ? "nothing"
      : oneLine(typeof value === "string" ? JSON.stringify(value) : inlineValue(value, inlineCode));
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** What messages call a connector. */
export function connectorTitle(diagram: Diagram, { from, to }: Connector): string {
  const name = (end: End): string => {
    const shape = shapeAtEnd(diagram, end);
    return shape ? `"${titleOf(shape)}"` : "a free end";
  };
  return `from ${name(from)} to ${name(to)}`;
}
