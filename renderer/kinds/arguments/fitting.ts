import type { JsonSchema } from "../../../common/base/json-schema.ts";
import type { ValueAtHand } from "../../../common/protocol/toolbox.ts";
import { alternativesOf, fieldsOf, isOpen } from "./ways.ts";

/** The types that no schema describes, but that a value of a plain type may have. */
const LIST_LIKE = /^(Async)?Iterable|^(Array|List)Like|^List</;

function headOf(tsType: unknown): string {
  return String(tsType).replace(/<.*/s, "");
}

function fitsOne(value: JsonSchema, wanted: JsonSchema): boolean {
  if (isOpen(value) || isOpen(wanted)) return true;
  if (value.tsType) {
    const isBytes = headOf(value.tsType) === "Buffer" && /Uint8Array|ArrayBufferView/.test(String(wanted.tsType));
    const isAnyObject = wanted.type === "object" && fieldsOf(wanted).length === 0;
    return isBytes || isAnyObject || headOf(value.tsType) === headOf(wanted.tsType);
  }
  if (wanted.tsType) return value.type === "array" && LIST_LIKE.test(String(wanted.tsType));
  if (wanted.type === "object" && value.type === "array")
    return fieldsOf(wanted).every(({ name }) => name === "length");
  if (value.type !== wanted.type) return false;
  const [given, allowed] = [value.enum, wanted.enum];
  if (Array.isArray(allowed)) return Array.isArray(given) && given.every((each) => allowed.includes(each));
  if (wanted.type === "array") return fits({ ...(value.items as JsonSchema) }, { ...(wanted.items as JsonSchema) });
  const [own, asked] = [fieldsOf(value), fieldsOf(wanted)];
  const pairs = asked.map((field) => ({ field, twin: own.find(({ name }) => name === field.name) }));
  return (
    (asked.length === 0 || pairs.some(({ twin }) => twin)) &&
    pairs.every(({ field, twin }) => (twin ? fits(twin.schema, field.schema) : !field.isRequired))
  );
}

function fits(value: JsonSchema, wanted: JsonSchema): boolean {
  const targets = alternativesOf(wanted);
  const given = alternativesOf(value).filter(({ type }) => type !== "null");
  return given.every((each) => targets.some((target) => fitsOne(each, target)));
}

/** The values that are worth offering for a type. The type checker has the last word. */
export function valuesFitting(values: readonly ValueAtHand[], wanted: JsonSchema): string[] {
  return values.filter(({ schema }) => fits(schema, wanted)).map(({ expression }) => expression);
}
