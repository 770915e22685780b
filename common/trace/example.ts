import type { JsonSchema } from "../base/json-schema.ts";
import { isIdentifier } from "../base/names.ts";
import { restore } from "./restore.ts";
import { type Snapshot, takeSnapshot } from "./snapshot.ts";

function isSchema(value: unknown): value is JsonSchema {
  return typeof value === "object" && value !== null;
}

function schemasIn(list: unknown): JsonSchema[] {
  return Array.isArray(list) ? list.filter(isSchema) : [];
}

function builtInValue(tsType: string, now: Date): unknown {
  if (tsType === "Date") return now;
  if (tsType === "bigint") return 0n;
  if (/^(Readonly)?Map</.test(tsType)) return new Map();
  return /^(Readonly)?Set</.test(tsType) ? new Set() : null;
}

function listFor(schema: JsonSchema, now: Date): unknown[] {
  const fixed = schemasIn(schema.prefixItems);
  // One item shows the fields of a list of objects. For other lists there is nothing to show.
  const shown = fixed.length === 0 && isSchema(schema.items) && schema.items.type === "object" ? [schema.items] : fixed;
  return shown.map((item) => valueFor(item, now));
}

/** A type that holds itself ends in `null` there. */
function valueFor(schema: JsonSchema, now: Date): unknown {
  const { tsType, type, properties, required } = schema;
  if (typeof tsType === "string") return builtInValue(tsType, now);
  if (Array.isArray(schema.enum)) return schema.enum[0];
  const choice = schemasIn(schema.anyOf).find((one) => one.type !== "null" && one.$ref === undefined);
  if (choice) return valueFor(choice, now);
  if (type === "array") return listFor(schema, now);
  if (type !== "object") return type === "string" ? "" : type === "number" ? 0 : type === "boolean" ? false : null;
  const fields = Object.entries(isSchema(properties) ? properties : {});
  return Object.fromEntries(
    fields.flatMap(([name, field]) =>
      Array.isArray(required) && required.includes(name) && isSchema(field) ? [[name, valueFor(field, now)]] : [],
    ),
  );
}

/** A blank value that fits a schema, with its required fields alone, for someone to fill in. */
export function exampleOf(schema: JsonSchema, now = new Date()): Snapshot {
  return takeSnapshot(valueFor(schema, now));
}

function written(value: unknown, indent: string): string {
  if (value instanceof Date) return `new Date(${JSON.stringify(value)})`;
  if (value instanceof Map || value instanceof Set)
    return `new ${value instanceof Map ? "Map" : "Set"}(${value.size > 0 ? written([...value], indent) : ""})`;
  if (Array.isArray(value)) return `[${value.map((item) => written(item, indent)).join(", ")}]`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? `${value}n` : String(value);
  const keyOf = (key: string): string =>
    key === "__proto__" ? `["${key}"]` : isIdentifier(key) ? key : JSON.stringify(key);
  const lines = Object.entries(value).map(
    ([key, field]) => `${indent}  ${keyOf(key)}: ${written(field, `${indent}  `)},\n`,
  );
  return lines.length === 0 ? "{}" : `{\n${lines.join("")}${indent}}`;
}

/** The TypeScript that makes a snapshot's value, for a line that starts with `indent`. */
export function sourceOf(snapshot: Snapshot, indent = ""): string {
  return written(restore(snapshot), indent);
}
