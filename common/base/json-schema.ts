/** A JSON Schema, as the compiler makes them from TypeScript's types. */
export type JsonSchema = { readonly [keyword: string]: unknown };

/** Whether text or a number fits, so that one plain field of a form can fill it. */
export function takesScalar(schema: JsonSchema | undefined): boolean {
  if (Array.isArray(schema?.anyOf)) return schema.anyOf.some(takesScalar);
  return schema?.type === "string" || schema?.type === "number";
}
