// The type and the schema of a shape, made from the list of kinds.

import * as z from "zod";
import { code } from "./code/kind.ts";
import { BASE_FIELDS, type BaseShape, type FieldSchemas, LOOKS, type StepFields, text } from "./fields.ts";
import type { ShapeOf } from "./kind.ts";
import { KINDS } from "./list.ts";

type ListedKind = (typeof KINDS)[number];
export type KnownShape = ShapeOf<ListedKind>;
/** Of a kind that this release does not know. It is drawn and saved, and means nothing. */
export type UnknownShape = BaseShape;

/** A record may also hold the fields of other kinds, which a save gives back. Its type hides them. */
export type Shape = KnownShape | UnknownShape;

/** The shapes of the kinds that have a field. */
export type ShapeWith<Field extends string, Each = KnownShape> = Each extends unknown
  ? Field extends keyof Each
    ? Each
    : never
  : never;

/** A shape that is known to be a step. */
export type StepShape = Shape & StepFields;

/** The kind of a shape that names none. */
export const DEFAULT_KIND = code.name;
export const KIND_NAMES = KINDS.map(({ name }) => name);

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type AllSchemas = { kind: typeof text } & typeof BASE_FIELDS & Intersection<ListedKind["fields"]>;

/** Saving keeps to this order, so that files do not change. A field that is not named goes at the `*`. */
const SAVED_ORDER =
  `kind label in at z look fill stroke textColor textSize collapsed source files name packet description tokenBudget workflow use with *
  start retry timeoutMs forEach concurrency into model baseUrl api fallback system attach temperature topP topK
  presencePenalty frequencyPenalty seed stop maxTokens reasoning providerOptions schema history historyWindow summarize
  tools maxSteps src file language data conflicts code`.split(/\s+/);

function allSchemas(): AllSchemas {
  const schemas = new Map<string, z.ZodType>(Object.entries({ kind: text, ...BASE_FIELDS }));
  for (const { name, fields } of KINDS) {
    for (const [field, schema] of Object.entries<FieldSchemas[string]>(fields)) {
      // A shape keeps its fields when its kind changes, and the file must still be readable.
      if ((schemas.get(field) ?? schema) !== schema)
        throw new Error(`The kind "${name}" must share the schema that the field "${field}" has already.`);
      schemas.set(field, schema);
    }
  }
  const place = (field: string): number => SAVED_ORDER.indexOf(SAVED_ORDER.includes(field) ? field : "*");
  return Object.fromEntries([...schemas].sort(([a], [b]) => place(a) - place(b))) as AllSchemas;
}

/** The fields of all kinds, in the order in which they are saved. */
export const shapeFields = z.object(allSchemas()).partial();
export type ShapeFields = z.infer<typeof shapeFields>;

/** A shape with every field in view, for code that reads, writes or copies fields whatever they mean. */
export type ShapeRecord = BaseShape & Readonly<ShapeFields>;

/** For scripts and editors. A file keeps a kind or a look that it does not know, but to ask for one is a mistake. */
export const knownShapeFields = shapeFields.extend({
  kind: z.enum(KIND_NAMES, `one of ${KIND_NAMES.join(", ")}`).optional(),
  look: z.enum(LOOKS, `one of ${LOOKS.join(", ")}`).optional(),
});
