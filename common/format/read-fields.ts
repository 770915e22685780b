import * as z from "zod";
import { nearestName } from "../base/names.ts";
import { compareText } from "../diagram/model.ts";
import type { PreservedText } from "../kinds/fields.ts";
import { inlineNode } from "./yaml-text.ts";
import { brief, type MapNode, toValue, type YamlNode } from "./yaml-tree.ts";

const PIECE = 1000;
const FOUND_LENGTH = 60;

export interface Finding {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly help?: string;
  readonly offset: number;
  readonly shape?: string;
}

/** Nobody reads more, and a file within the limits could have millions. */
export const MOST_FINDINGS = 200;

/** What reading has found: the first of the errors, and the first of the warnings. */
export class Findings {
  readonly errors: Finding[] = [];
  readonly warnings: Finding[] = [];

  get hasEnoughErrors(): boolean {
    return this.errors.length >= MOST_FINDINGS;
  }

  push(error: Finding): void {
    if (!this.hasEnoughErrors) this.errors.push(error);
  }

  /** Takes a function, because a suggestion is slow to find. */
  warn(word: () => Omit<Finding, "severity">): void {
    if (this.warnings.length < MOST_FINDINGS) this.warnings.push({ severity: "warning", ...word() });
  }
}

export function badFile(message: string, offset: number, help?: string): Finding {
  return { code: "bad-file", severity: "error", message, offset, ...(help && { help }) };
}

/** Suggests a known name for a mistyped one, or lists them where none is near. */
export function suggestion(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? `The known ones are ${known.join(", ")}.` : `Did you mean "${nearest}"?`;
}

export function isBlank(node: YamlNode): boolean {
  return node.type === "scalar" && node.plain && toValue(node) === null;
}

/** Text is taken as it was spelt, so `label: 1.10` and `from: 007` are not read as numbers. */
function fieldValue(name: string, node: YamlNode, schema: z.ZodType): unknown {
  const inner = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  if (node.type === "scalar") {
    if (name === "when") return toValue(node);
    const isText = inner instanceof z.ZodString || name === "from" || name === "to";
    if (isText) return node.plain && node.text === "" ? undefined : node.text;
    if (inner instanceof z.ZodEnum) return isBlank(node) ? undefined : node.text.toLowerCase();
    return toValue(node) ?? undefined;
  }
  if (inner instanceof z.ZodRecord && inner.valueType instanceof z.ZodString && node.type === "map") {
    return Object.fromEntries(
      [...node.entries].map(([key, { value }]) => [key, value.type === "scalar" ? value.text : null]),
    );
  }
  return toValue(node);
}

/** zod makes an issue for every bad item, so a long list or map is first tried a piece at a time. */
function parseField(field: z.ZodType, raw: unknown): z.ZodSafeParseResult<unknown> {
  const items = Array.isArray(raw) ? raw : typeof raw === "object" && raw !== null ? Object.entries(raw) : [];
  for (let start = 0; items.length > PIECE && start < items.length; start += PIECE) {
    const piece = items.slice(start, start + PIECE);
    const tried = field.safeParse(Array.isArray(raw) ? piece : Object.fromEntries(piece));
    if (!tried.success) return tried;
  }
  return field.safeParse(raw);
}

type Entry = { readonly offset: number; readonly value: YamlNode };

/** Goes down to a fault in a map that is too long to quote whole. */
function faultyPart(entry: Entry, [key, ...rest]: readonly PropertyKey[]): Entry {
  const inner = entry.value.type === "map" && typeof key === "string" && entry.value.entries.get(key);
  return inner && inlineNode(entry.value).length > FOUND_LENGTH ? faultyPart(inner, rest) : entry;
}

/** Reads one record's fields. What is wrong goes to `findings`; what is unknown is kept. */
export function readFields<Schema extends z.ZodObject<Record<string, z.ZodType>>>(
  node: MapNode,
  schema: Schema,
  owner: { readonly title: string; readonly shape?: string; readonly elsewhere?: readonly string[] },
  findings: Findings,
): Partial<z.infer<Schema>> & PreservedText {
  const fields: Record<string, unknown> = {};
  const unknown: [string, string][] = [];
  const warnOf = (prefix: string, name: string, known: readonly string[], offset: number): void =>
    findings.warn(() => ({
      code: "unknown-field",
      message: `${owner.title} has an unknown field "${prefix}${brief(name)}", which is kept but does nothing.`,
      help: suggestion(name, known),
      offset,
      shape: owner.shape,
    }));
  for (const [name, { offset, value }] of node.entries) {
    const field = Object.hasOwn(schema.shape, name) ? schema.shape[name] : undefined;
    if (!field) {
      if (owner.elsewhere?.includes(name)) continue;
      unknown.push([name, inlineNode(value)]);
      warnOf("", name, [...Object.keys(schema.shape), ...(owner.elsewhere ?? [])], offset);
      continue;
    }
    const raw = fieldValue(name, value, field);
    if (raw === undefined) continue;
    const inner = field instanceof z.ZodOptional ? field.unwrap() : field;
    // A field that is a map of its own, such as `retry`, keeps its unknown fields within it.
    const known = inner instanceof z.ZodObject && value.type === "map" ? Object.keys(inner.shape) : undefined;
    const entries = known ? Object.entries(Object(raw)) : [];
    const strays = entries.filter(([key]) => !known?.includes(key));
    const parsed = parseField(
      field,
      strays.length > 0 ? Object.fromEntries(entries.filter(([key]) => known?.includes(key))) : raw,
    );
    if (parsed.success) {
      for (const [key] of strays) warnOf(`${name}.`, key, known ?? [], offset);
      fields[name] = strays.length > 0 ? { ...Object(parsed.data), ...Object.fromEntries(strays) } : parsed.data;
      continue;
    }
    const issue = parsed.error.issues[0];
    const path = [name, ...(issue?.path.filter((part) => typeof part === "string") ?? [])].join(".");
    const faulty = faultyPart({ offset, value }, issue?.path ?? []);
    const found = inlineNode(faulty.value).slice(0, FOUND_LENGTH);
    findings.push(
      badFile(`${owner.title}: "${brief(path)}" must be ${issue?.message}, but the file has ${found}.`, faulty.offset),
    );
  }
  if (unknown.length > 0) fields.unknown = unknown.sort(([a], [b]) => compareText(a, b));
  // Each field was checked against its own part of the schema above.
  return fields as Partial<z.infer<Schema>> & PreservedText;
}
