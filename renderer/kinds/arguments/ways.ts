// How a value of some type can be entered in a form.

import type { JsonSchema } from "../../../common/base/json-schema.ts";
import { type Argument, isList, isMap } from "../../../common/kinds/arguments.ts";

export type Scalar = string | number | boolean | null;

export interface FieldOfObject {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly isRequired: boolean;
}

export type Way =
  | { readonly control: "text" | "number" | "switch" | "expression" }
  | { readonly control: "choice"; readonly choices: readonly Scalar[] }
  | { readonly control: "fields"; readonly fields: readonly FieldOfObject[]; readonly others?: JsonSchema }
  | { readonly control: "list"; readonly leading: readonly JsonSchema[]; readonly others?: JsonSchema };

export const EXPRESSION: Way = { control: "expression" };
const ANYTHING: readonly JsonSchema[] = [
  { type: "string" },
  { type: "number" },
  { type: "boolean" },
  { type: "object" },
  { type: "array" },
];

function listIn<Item>(value: unknown): readonly Item[] {
  return Array.isArray(value) ? value : [];
}

export function isOpen(schema: JsonSchema): boolean {
  return !(schema.type || schema.anyOf || schema.tsType);
}

export function alternativesOf(schema: JsonSchema): JsonSchema[] {
  return schema.anyOf ? listIn<JsonSchema>(schema.anyOf).flatMap(alternativesOf) : [schema];
}

/** A value of any of some types. It has the first description among them. */
export function eitherOf(schemas: readonly JsonSchema[]): JsonSchema {
  return { anyOf: schemas, description: schemas.find(({ description }) => description)?.description };
}

export function fieldsOf(schema: JsonSchema): FieldOfObject[] {
  const fields = Object.entries<JsonSchema>({ ...(schema.properties as Record<string, JsonSchema> | undefined) });
  return fields.map(([name, field]) => ({ name, schema: field, isRequired: listIn(schema.required).includes(name) }));
}

/** Several types of object make one form. The type checker reports a mixture that none of them allows. */
function fieldsWay(objects: readonly JsonSchema[]): Way {
  const all = objects.flatMap(fieldsOf);
  const fields = [...new Set(all.map(({ name }) => name))].map((name) => {
    const same = all.filter((field) => field.name === name);
    const isRequired = same.filter((field) => field.isRequired).length === objects.length;
    return { name, isRequired, schema: eitherOf(same.map(({ schema }) => schema)) };
  });
  const others = objects.flatMap((object) => {
    const more = object.additionalProperties ?? {};
    return more ? [more as JsonSchema] : fieldsOf(object).length === 0 ? [{}] : [];
  });
  return { control: "fields", fields, others: others.length > 0 ? eitherOf(others) : undefined };
}

function listWay(lists: readonly JsonSchema[]): Way {
  const open = lists.filter(({ maxItems }) => maxItems === undefined);
  const others = open.length > 0 ? eitherOf(open.map(({ items }) => (items ?? {}) as JsonSchema)) : undefined;
  return { control: "list", leading: lists.length === 1 || !others ? listIn(lists[0]?.prefixItems) : [], others };
}

/** The likeliest first. An expression will do for any type, and comes last. */
export function waysFor(schema: JsonSchema): Way[] {
  const all = alternativesOf(schema).flatMap((each) => (isOpen(each) ? ANYTHING : [each]));
  const ofType = (type: string): JsonSchema[] => all.filter((each) => each.type === type && !each.enum);
  const literals = [...new Set(all.flatMap((each) => listIn<Scalar>(each.enum)))];
  const isSwitch = ofType("boolean").length > 0 || (literals.includes(true) && literals.includes(false));
  const choices = literals.filter((value) => !(isSwitch && typeof value === "boolean"));
  const [objects, lists] = [ofType("object"), ofType("array")];
  const ways: (Way | false)[] = [
    choices.length > 0 && { control: "choice", choices: isSwitch ? [...choices, true, false] : choices },
    ofType("string").length > 0 && { control: "text" },
    ofType("number").length > 0 && { control: "number" },
    isSwitch && choices.length === 0 && { control: "switch" },
    objects.length > 0 && fieldsWay(objects),
    lists.length > 0 && listWay(lists),
  ];
  return [...ways.filter((way) => way !== false), EXPRESSION];
}

/** The text of an expression that is only a string in quotes. */
export function textIn(value: Argument | undefined): string | undefined {
  if (typeof value !== "string") return undefined;
  if (/^'[^'\\\n]*'$/.test(value)) return value.slice(1, -1);
  try {
    return value.startsWith('"') ? JSON.parse(value) : undefined;
  } catch {
    return undefined;
  }
}

export function argumentFor(value: Scalar): Argument {
  return typeof value === "string" ? JSON.stringify(value) : value;
}

export function canShow(way: Way, value: Argument | undefined): boolean {
  if (value === undefined || way.control === "expression") return true;
  const text = textIn(value);
  switch (way.control) {
    case "text":
      return text !== undefined;
    case "number":
      return typeof value === "number";
    case "switch":
      return typeof value === "boolean";
    case "choice":
      return way.choices.some((choice) => (typeof choice === "string" ? choice === text : choice === value));
    case "fields":
      return isMap(value);
    case "list":
      return isList(value);
  }
}

/** The way that shows a value: the one that the user chose, if it can. */
export function wayToShow(ways: readonly Way[], value: Argument | undefined, chosen?: Way["control"]): Way {
  const able = ways.filter((way) => canShow(way, value));
  return able.find(({ control }) => control === chosen) ?? able[0] ?? EXPRESSION;
}
