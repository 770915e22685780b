import type { Type, Symbol as TypeScriptSymbol } from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import { NotJson, TypeSchemas } from "./type-schema.ts";

/** How many objects are spelt out where they stand, which reads best. */
const MOST_SPELT = 200;
/** Past that, only fields this near the top keep their comments. */
const DEEPEST_DESCRIBED = 2;

/**
 * The types of a large API, such as Stripe's, all hold each other, and spelling out every path through them would never
 * end. So past a point each object is written once, and referred to.
 */
export class SharedSchemas extends TypeSchemas {
  private spelt = 0;
  /** By id, with how deep each was met, which decides how much of it was cut off. */
  private readonly written = new Map<number, { readonly schema: JsonSchema; readonly depth: number }>();
  /** The types that JSON cannot hold, by id. Finding that out again could take as long as spelling them out. */
  private readonly refused = new Map<number, { readonly error: NotJson; readonly depth: number }>();

  protected override async ofOne(type: Type, above: readonly Type[]): Promise<JsonSchema> {
    const known = this.written.get(type.id);
    if (known && known.depth <= above.length) return this.shared(type, known.schema);
    const isLate = this.spelt > MOST_SPELT && above.length > 0;
    const refusal = this.refused.get(type.id);
    if (isLate && refusal && refusal.depth >= above.length) throw refusal.error;
    const schema = await super.ofOne(type, above).catch((error: unknown) => {
      if (error instanceof NotJson) this.refused.set(type.id, { error, depth: above.length });
      throw error;
    });
    if (!schema.properties) return schema;
    this.spelt++;
    if (!isLate) return schema;
    this.remember(this.written, type, { schema, depth: above.length });
    return this.shared(type, schema);
  }

  /** What stands wherever a shared type is met. */
  protected shared(type: Type, schema: JsonSchema): JsonSchema {
    return this.referenceTo(type, schema);
  }

  protected override async descriptionOf(field: TypeScriptSymbol, above: readonly Type[]): Promise<string | undefined> {
    return this.spelt > MOST_SPELT && above.length > DEEPEST_DESCRIBED ? undefined : super.descriptionOf(field, above);
  }
}
