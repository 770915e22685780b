/** A JSON Schema, as the compiler makes them from TypeScript's types. */
export type JsonSchema = { readonly [keyword: string]: unknown };
