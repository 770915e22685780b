import {
  type Checker,
  ElementFlags,
  SymbolFlags,
  type Type,
  TypeFlags,
  type Symbol as TypeScriptSymbol,
} from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";

/** A type holds something that JSON cannot. The message says what. */
export class NotJson extends Error {}

/** Gives a schema, in place of `NotJson`, for a type that JSON cannot hold, as TypeScript writes that type. */
type StandIn = (type: string) => JsonSchema;

const DEEPEST = 8;
const SCALARS = [
  [TypeFlags.String | TypeFlags.TemplateLiteral | TypeFlags.StringMapping, "string"],
  [TypeFlags.Number, "number"],
  [TypeFlags.Null, "null"],
] as const;

async function membersOf(type: Type): Promise<readonly Type[]> {
  return type.isUnionType() ? type.getTypes() : [type];
}

/** Turns TypeScript's types into the JSON Schema of the values that fit them. */
export class TypeSchemas {
  private readonly checker: Checker;
  private readonly standIn: StandIn | undefined;
  private readonly deepest: number;
  /** The types that are referred to, such as those that hold themselves, by id. Each gets its schema once that is whole. */
  private readonly referred = new Map<number, { readonly name: string; readonly schema?: JsonSchema }>();
  private readonly undoes: (() => void)[] = [];

  constructor(checker: Checker, standIn?: StandIn, deepest = DEEPEST) {
    this.checker = checker;
    this.standIn = standIn;
    this.deepest = deepest;
  }

  /** A schema that was made here, with the types that it refers to. */
  complete(schema: JsonSchema): JsonSchema {
    const entries = [...this.referred.values()].map((type) => [type.name, type.schema]);
    return entries.length > 0 ? { ...schema, $defs: Object.fromEntries(entries) } : schema;
  }

  /** An object with some properties or parameters as its fields. */
  async objectOf(
    fields: readonly TypeScriptSymbol[],
    types: readonly Type[],
    above: readonly Type[] = [],
  ): Promise<JsonSchema> {
    const entries: [string, JsonSchema][] = [];
    const required: string[] = [];
    for (const [index, type] of types.entries()) {
      const field = fields[index];
      if (!field) continue;
      const isOptional =
        field.flags & SymbolFlags.Optional || (await membersOf(type)).some(({ flags }) => flags & TypeFlags.Undefined);
      const before = this.undoes.length;
      try {
        const description = await this.descriptionOf(field, above);
        entries.push([field.name, { ...(await this.of(type, above)), description }]);
        if (!isOptional) required.push(field.name);
      } catch (error) {
        // The model is simply not offered an optional field that it could not fill.
        if (!isOptional || !(error instanceof NotJson)) throw error;
        this.forgetSince(before);
      }
    }
    return { type: "object", properties: Object.fromEntries(entries), required, additionalProperties: false };
  }

  async of(type: Type, above: readonly Type[] = []): Promise<JsonSchema> {
    const members = (await membersOf(type)).filter(({ flags }) => !(flags & TypeFlags.Undefined));
    const literals = members.flatMap((member): unknown[] =>
      member.isStringLiteralType() || member.isNumberLiteralType() || member.isBooleanLiteralType()
        ? [member.value]
        : [],
    );
    const choices: JsonSchema[] = [];
    for (const name of ["string", "number", "boolean"]) {
      const values = literals.filter((value) => typeof value === name);
      if (values.length > 0)
        choices.push(name === "boolean" && values.length > 1 ? { type: name } : { type: name, enum: values });
    }
    let refusal: NotJson | undefined;
    for (const member of members) {
      if (member.isStringLiteralType() || member.isNumberLiteralType() || member.isBooleanLiteralType()) continue;
      const before = this.undoes.length;
      try {
        choices.push(await this.ofOne(member, above));
      } catch (error) {
        // Of `string | URL`, a model is offered the part that it can give.
        if (!(error instanceof NotJson)) throw error;
        refusal = error;
        this.forgetSince(before);
      }
    }
    if (refusal && choices.every((choice) => choice.type === "null")) throw refusal;
    return choices.length > 1 ? { anyOf: choices } : (choices[0] ?? this.refuse(type));
  }

  protected async ofOne(type: Type, above: readonly Type[]): Promise<JsonSchema> {
    const { checker } = this;
    const scalar = SCALARS.find(([flags]) => type.flags & flags);
    if (scalar) return { type: scalar[1] };
    if (above.some(({ id }) => id === type.id)) return this.referenceTo(type);
    // A generic type can grow without end, so what lies too deep is "anything".
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown) || above.length >= this.deepest) return {};
    if (type.flags & TypeFlags.Instantiable) {
      const constraint = await checker.getBaseConstraintOfType(type);
      return constraint && constraint.id !== type.id ? this.of(constraint, above) : {};
    }
    if (type.flags & TypeFlags.NonPrimitive) return { type: "object" };
    const branded = type.isIntersectionType() && (await type.getTypes()).find((part) => !part.isObjectType());
    if (branded) return this.of(branded, above);
    if (!(type.isObjectType() || type.isIntersectionType()) || (await type.getCallSignatures()).length > 0)
      return this.refuse(type);
    const schema = await this.ofContainer(type, [...above, type]);
    const known = this.referred.get(type.id);
    if (known) this.remember(this.referred, type, { schema, ...known });
    return schema;
  }

  /** With `schema`, that is what all references to the type lead to. */
  protected referenceTo(type: Type, schema?: JsonSchema): JsonSchema {
    const known = this.referred.get(type.id) ?? { name: `type${this.referred.size + 1}` };
    this.remember(this.referred, type, schema ? { ...known, schema } : known);
    return { $ref: `#/$defs/${known.name}` };
  }

  protected async descriptionOf(field: TypeScriptSymbol, _above: readonly Type[]): Promise<string | undefined> {
    return (await field.getDocumentationComment(this.checker)).trim() || undefined;
  }

  /** What is learnt in a part that is then left out must be forgotten, as it may refer to that part. */
  protected remember<Fact extends object>(facts: Map<number, Fact>, { id }: Type, fact: Fact): void {
    const earlier = facts.get(id);
    this.undoes.push(() => (earlier ? facts.set(id, earlier) : facts.delete(id)));
    facts.set(id, fact);
  }

  private forgetSince(count: number): void {
    for (const undo of this.undoes.splice(count).reverse()) undo();
  }

  /** What a tuple asks beyond a list of its elements' types. */
  private async positionsOf(type: Type, within: readonly Type[]): Promise<JsonSchema> {
    if (!type.isTupleType()) return {};
    const { fixedLength, elementFlags } = await type.getTarget();
    const prefixItems: JsonSchema[] = [];
    for (const element of (await this.checker.getTypeArguments(type)).slice(0, fixedLength))
      prefixItems.push(await this.of(element, within));
    return {
      ...(fixedLength > 0 && { prefixItems }),
      minItems: elementFlags.filter((flags) => flags & ElementFlags.Required).length,
      ...(fixedLength === elementFlags.length && { maxItems: fixedLength }),
    };
  }

  private async ofContainer(type: Type, within: readonly Type[]): Promise<JsonSchema> {
    const { checker } = this;
    const item = (await checker.isArrayLikeType(type)) && (await type.getNumberIndexType());
    if (item) return { type: "array", items: await this.of(item, within), ...(await this.positionsOf(type, within)) };
    const fields = await type.getProperties();
    if (fields.some(({ flags }) => flags & SymbolFlags.Method)) return this.refuse(type);
    const object = await this.objectOf(fields, fields.length > 0 ? await checker.getTypeOfSymbol(fields) : [], within);
    const others = await type.getStringIndexType();
    return others ? { ...object, additionalProperties: await this.of(others, within) } : object;
  }

  private async refuse(type: Type): Promise<JsonSchema> {
    const written = await this.checker.typeToString(type);
    if (this.standIn) return this.standIn(written);
    throw new NotJson(`a model cannot give a value of type ${written}.`);
  }
}
