import * as z from "zod";
import { CONTAINER_FIELDS, STEP_FIELDS } from "./fields.ts";
import type { FormEntry, Surroundings } from "./kind.ts";
import type { Shape } from "./shape.ts";
import { kindOf } from "./traits.ts";

interface Choice {
  readonly value: string | undefined;
  readonly title: string;
}

type Control =
  | { readonly control: "text"; readonly value?: string; readonly prose: boolean }
  | { readonly control: "lines"; readonly value: readonly string[] }
  | { readonly control: "workflow" | "function"; readonly value?: string }
  | { readonly control: "number"; readonly value?: number; readonly least: number; readonly fractions: boolean }
  | { readonly control: "switch"; readonly value: boolean }
  | { readonly control: "choice"; readonly value?: string; readonly choices: readonly Choice[] };

export type FormRow = Control & {
  readonly field: string;
  readonly label: string;
  readonly placeholder?: string;
  /** Why the field cannot take a value, if it cannot. */
  faultIn(value: unknown): string | undefined;
};

function controlFor(schema: z.ZodType, held: unknown, entry: FormEntry<Shape> | undefined): Control | undefined {
  const value = typeof held === "string" ? held : undefined;
  if (entry?.picks) return { control: entry.picks, value };
  if (schema instanceof z.ZodString) return { control: "text", value, prose: entry?.prose === true };
  const list = schema instanceof z.ZodReadonly ? schema.unwrap() : undefined;
  if (list instanceof z.ZodArray && list.element instanceof z.ZodString)
    return { control: "lines", value: Array.isArray(held) ? held : [] };
  if (schema instanceof z.ZodEnum) {
    // The first is what an empty field means.
    const choices = schema.options.map(String).map((option, index) => ({
      value: index > 0 ? option : undefined,
      title: entry?.titles?.[option] ?? labelFor(option),
    }));
    return { control: "choice", value: value === schema.options[0] ? undefined : value, choices };
  }
  if (schema instanceof z.ZodBoolean) return { control: "switch", value: held === true };
  if (!(schema instanceof z.ZodNumber)) return undefined;
  const least = schema.minValue ?? Number.NEGATIVE_INFINITY;
  return { control: "number", value: typeof held === "number" ? held : undefined, least, fractions: !schema.isInt };
}

/** `timeZone` gives "Time zone". */
function labelFor(field: string): string {
  return field
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/^./, (first) => first.toUpperCase());
}

/**
 * The rows of Properties for the fields that are a kind's own. A field that would have no effect is left out while
 * it is empty. Maps, and lists of anything but text, get no row: a kind that has them brings a form in `renderer/kinds`.
 */
export function formOf(shape: Shape, surroundings: Surroundings): FormRow[] {
  const kind = kindOf(shape);
  const ignored = kind.ignores?.(shape) ?? {};
  return Object.entries(kind.fields).flatMap(([field, schema]): FormRow[] => {
    const entry = kind.form?.[field];
    const value: unknown = Reflect.get(shape, field);
    const control = controlFor(schema, value, entry);
    const isShared = field in STEP_FIELDS || field in CONTAINER_FIELDS;
    const isHidden = !(entry?.shown?.(shape, surroundings) ?? (value !== undefined || !ignored[field]));
    if (!control || isShared || isHidden) return [];
    const faultIn = (typed: unknown): string | undefined => {
      const [issue] = schema.optional().safeParse(typed).error?.issues ?? [];
      return issue && `It must be ${issue.message}.`;
    };
    const placeholder = entry?.implied?.(shape) ?? entry?.placeholder;
    return [{ ...control, field, label: entry?.label ?? labelFor(field), placeholder, faultIn }];
  });
}
