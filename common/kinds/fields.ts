// The schemas from which kinds make their fields, and the fields that several kinds share.
// A schema's message completes the sentence "… must be".

import * as z from "zod";

// The page's content security policy forbids the `eval` with which zod would compile its schemas.
z.config({ jitless: true });

export type FieldSchemas = Readonly<Record<string, z.ZodType>>;

/** No field is required in a file. A kind that cannot do without one says so in its `check`. */
export type FieldValues<Schemas> = { readonly [Name in keyof Schemas]?: z.infer<Schemas[Name]> };

export const text = z.string("text");
export const flag = z.boolean("true or false");
export const number = z.number("a number");
export const count = z.int("a whole number from 1").min(1, "a whole number from 1");
export const duration = z.number("a number of milliseconds").min(0, "a number of milliseconds, not negative");

const length = number.min(0, "a size that is not negative");
const side = z.enum(["ours", "theirs"]);

/** What a merge could not settle: one side deleted the record, or wanted another `value` (or none) in a field. */
export const conflicts = z
  .array(
    z.union(
      [z.strictObject({ deletedBy: side }), z.strictObject({ field: text, side, value: z.unknown().optional() })],
      "a list of { deletedBy } and { field, side, value }",
    ),
    "a list of merge conflicts",
  )
  .readonly();

export const LOOKS = [
  "box",
  "ellipse",
  "diamond",
  "triangle-up",
  "triangle-down",
  "triangle-left",
  "triangle-right",
] as const;

/** The fields of every shape. Whether `look`, `file` and `code` have an effect depends on its kind's `drawing` and `code`. */
export const BASE_FIELDS = {
  label: text,
  in: text,
  at: z.tuple([number, number, length, length], "[x, y, width, height]").readonly(),
  z: number,
  look: text,
  fill: text,
  stroke: text,
  textColor: text,
  textSize: number.min(6, "from 6 to 16").max(16, "from 6 to 16"),
  data: text,
  conflicts,
  file: text,
  code: text,
};

export const CONTAINER_FIELDS = { collapsed: flag };

/** The compiler wraps these around the call of any step. */
export const STEP_FIELDS = {
  start: flag,
  retry: z.strictObject(
    {
      attempts: count,
      delayMs: duration.optional(),
      backoff: z.enum(["fixed", "exponential"], "fixed or exponential").optional(),
      jitter: flag.optional(),
    },
    "{ attempts, delayMs, backoff, jitter }",
  ),
  timeoutMs: duration,
  forEach: text,
  concurrency: count,
  into: text,
};

export type StepFields = FieldValues<typeof STEP_FIELDS>;

/** What a hand-written file held that has no meaning here, and that a save gives back. */
export interface PreservedText {
  /** Unknown fields as [name, YAML text], sorted by name. */
  readonly unknown?: readonly (readonly [string, string])[];
  /** Comment lines, each with its `#`. */
  readonly comments?: readonly string[];
}

export interface BaseShape extends FieldValues<typeof BASE_FIELDS>, PreservedText {
  readonly id: string;
  readonly kind: string;
}
