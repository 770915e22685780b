// TypeScript's types as Python's, by way of their schemas.
import type { Type } from "typescript/async";
import type { JsonSchema } from "../../../common/base/json-schema.ts";
import { isPythonName, toIdentifier } from "../../../common/base/names.ts";
import { SharedSchemas } from "../typescript/probes/shared-schemas.ts";

/** The keywords that `NamedSchemas` writes. */
export interface Schema {
  readonly title?: string;
  /** Tells apart two types of one name, and leads from a `$ref` to its type. */
  readonly typeId?: number;
  readonly $ref?: string;
  readonly tsType?: string;
  readonly type?: string;
  readonly description?: string;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | false;
}

/** Schemas in which each type keeps its name. */
export class NamedSchemas extends SharedSchemas {
  override async of(type: Type, above?: readonly Type[]): Promise<JsonSchema> {
    const schema = await super.of(type, above);
    return type.isUnionType() && schema.typeId === undefined ? this.named(type, schema) : schema;
  }

  protected override async ofOne(type: Type, above: readonly Type[]): Promise<JsonSchema> {
    const schema = await super.ofOne(type, above);
    return schema.$ref || schema.type === "object" || schema.type === "array" ? this.named(type, schema) : schema;
  }

  /** These schemas are never written out, so one object can stand in many places. */
  protected override shared(_: Type, schema: JsonSchema): JsonSchema {
    return schema;
  }

  private async named(type: Type, schema: JsonSchema): Promise<JsonSchema> {
    const alias = await type.getAliasSymbol();
    const isUtility = alias && (await type.getAliasTypeArguments()).length > 0;
    const name = (isUtility ? undefined : (alias ?? (schema.type === "array" ? undefined : await type.getSymbol())))
      ?.name;
    return { ...schema, typeId: type.id, title: name?.startsWith("__") ? undefined : name };
  }
}

const HEAD = `import datetime as _d, typing as _t, typing_extensions as _x

_Item = _x.TypeVar("_Item", default=_t.Any)

class StepContext(_t.Generic[_Item]):
    """The second argument of a workflow's step."""
    attempt: int
    """Counts from 1."""
    item: _Item
    """With \`forEach\`, the item."""
    index: int
    """With \`forEach\`, the item's position."""
    error: Exception | None
    """What was thrown, on a retry or after an error route."""
`;
const SCALARS: Readonly<Record<string, string>> = { string: "str", number: "float", boolean: "bool", null: "None" };

function standInFor(tsType: string): string {
  if (tsType === "Date") return "_d.datetime";
  if (tsType === "bigint" || /^-?\d+n$/.test(tsType)) return "int";
  return /^(Uint8Array|Buffer)\b/.test(tsType) ? "bytes" : "_t.Any";
}

function literalOf(value: unknown): string {
  return typeof value === "boolean" ? (value ? "True" : "False") : JSON.stringify(value);
}

export interface Field {
  readonly key: string;
  readonly type: string;
  readonly about?: string;
}

/** The stub file that one assembly's Python shapes take their types from. */
export class TypedDicts {
  /** Each name in it, with how TypeScript writes that type. */
  readonly written = new Map<string, string>();
  readonly fields = new Map<string, readonly Field[]>();
  private readonly names = new Map<number, string>();
  private readonly blocks: string[] = [];
  /** The names that the code asks for, which no nested type may take. */
  private readonly reserved: ReadonlySet<string>;

  constructor(roots: ReadonlyMap<string, { readonly schema: Schema; readonly written: string }>) {
    this.reserved = new Set([...roots.keys(), "StepContext"]);
    const fresh = [...roots].filter(([name, { schema, written }]) => {
      this.written.set(name, written);
      if (schema.typeId === undefined || this.names.has(schema.typeId)) return false;
      this.names.set(schema.typeId, name);
      return true;
    });
    for (const [name, { schema, written }] of roots) {
      if (fresh.some(([other]) => other === name)) this.declare(name, schema, written);
      else this.blocks.push(`${name}: _x.TypeAlias = ${this.typeOf(schema, name, written)}\n`);
    }
  }

  get text(): string {
    return [HEAD, ...this.blocks].join("\n");
  }

  private typeOf(schema: Schema, hint: string, written: string): string {
    const { typeId, title, properties = {} } = schema;
    const known = typeId === undefined ? undefined : this.names.get(typeId);
    if (known) return known;
    if (typeId === undefined || schema.$ref || !(title || Object.keys(properties).length > 0))
      return this.spelt(schema, hint, written);
    const stem = [title ?? "", hint].find(isPythonName) ?? "Fields";
    let name = stem;
    for (let count = 2; this.written.has(name) || this.reserved.has(name); count++) name = stem + count;
    this.names.set(typeId, name);
    this.written.set(name, written);
    this.declare(name, schema, written);
    return name;
  }

  private spelt(schema: Schema, hint: string, written: string): string {
    const { type = "", anyOf, items, additionalProperties: others } = schema;
    if (schema.tsType !== undefined) return standInFor(schema.tsType);
    // TypeScript has no short way to name one member of a union.
    const ofMember = anyOf?.filter((member) => member.type !== "null").length === 1 ? `NonNullable<${written}>` : "any";
    if (anyOf) return [...new Set(anyOf.map((member) => this.typeOf(member, hint, ofMember)))].join(" | ");
    if (schema.enum?.every((value) => typeof value !== "number" || Number.isInteger(value)))
      return `_t.Literal[${schema.enum.map(literalOf).join(", ")}]`;
    if (items) return `list[${this.typeOf(items, `${hint}Item`, `${written}[number]`)}]`;
    if (type === "object")
      return `dict[str, ${others ? this.typeOf(others, `${hint}Value`, `${written}[string]`) : "_t.Any"}]`;
    return SCALARS[type] ?? "_t.Any";
  }

  private declare(name: string, schema: Schema, written: string): void {
    const { properties = {}, required = [], additionalProperties } = schema;
    if (!schema.properties || additionalProperties) {
      this.blocks.push(`${name}: _x.TypeAlias = ${this.spelt(schema, name, written)}\n`);
      return;
    }
    const fields = Object.entries(properties).map(([key, field]) => {
      const [isRequired, place] = [required.includes(key), `${written}[${JSON.stringify(key)}]`];
      const hint = name + toIdentifier(`${key} `, "pascal", "Field");
      const type = this.typeOf(field, hint, isRequired ? place : `Exclude<${place}, undefined>`);
      return { key, type: isRequired ? type : `_x.NotRequired[${type}]`, about: field.description };
    });
    this.fields.set(name, fields);
    // In a class, a field named `list` or `Line` would hide the type of that name.
    const fitsClass = fields.every(
      ({ key }) =>
        isPythonName(key) && !key.startsWith("_") && !fields.some(({ type }) => type.split(/\W+/).includes(key)),
    );
    const lines = fields.map(
      ({ key, type, about }) => `    ${key}: ${type}\n${about ? `    ${JSON.stringify(about)}\n` : ""}`,
    );
    const entries = fields.map(({ key, type }) => `${JSON.stringify(key)}: ${type}`);
    this.blocks.push(
      fitsClass
        ? `class ${name}(_x.TypedDict):\n${lines.join("") || "    pass\n"}`
        : `${name} = _x.TypedDict("${name}", {${entries.join(", ")}})\n`,
    );
  }
}

/** The fields of the objects that hold no `bigint`. A shared one can lie on millions of paths. */
const withoutBig = new WeakSet<object>();

/** The paths below `path` whose type is `bigint` and never `number`. */
export function bigPlaces(schema: Schema | false | undefined, path: readonly string[]): string[][] {
  if (!schema) return [];
  const members = schema.anyOf ?? [schema];
  if (members.some(({ tsType }) => tsType === "bigint"))
    return members.some(({ type }) => type === "number") ? [] : [[...path]];
  return members.flatMap(({ properties, items, additionalProperties }) => {
    if (properties && withoutBig.has(properties)) return [];
    const places = [
      ...Object.entries(properties ?? {}).flatMap(([key, field]) => bigPlaces(field, [...path, key])),
      ...bigPlaces(items ?? additionalProperties, [...path, "*"]),
    ];
    if (properties && places.length === 0) withoutBig.add(properties);
    return places;
  });
}
