// The `with` of a step: what it passes to a function, or to another workflow.

import * as z from "zod";
import { isPropertyName } from "../base/names.ts";

/** Text is a TypeScript expression. A list builds an array, and a map an object. */
export type Argument = string | number | boolean | null | Arguments;
export type Arguments = readonly Argument[] | ArgumentMap;
export interface ArgumentMap {
  readonly [name: string]: Argument;
}

/** The positions and keys that lead from a field to a value within it. */
export type ValuePath = readonly (string | number)[];

const argument: z.ZodType<Argument> = z.lazy(() =>
  z.union([z.string(), z.number(), z.boolean(), z.null(), z.array(argument), z.record(z.string(), argument)]),
);

export const withArguments: z.ZodType<Arguments> = z.union(
  [z.array(argument), z.record(z.string(), argument)],
  "a list or a map of expressions, numbers and booleans",
);

export function isList(value: Argument | undefined): value is readonly Argument[] {
  return Array.isArray(value);
}

export function isMap(value: Argument | undefined): value is ArgumentMap {
  return typeof value === "object" && value !== null && !isList(value);
}

/** A function's arguments. A map alone is its one argument. */
export function argumentList(given: Arguments = []): readonly Argument[] {
  return isList(given) ? given : [given];
}

/** The first argument, if it only names a value, as `packet.rows` does. */
export function leadingPath(given: Arguments | undefined): string | undefined {
  const [first] = argumentList(given);
  return typeof first === "string" && first.split(/\??\./).every(isPropertyName) ? first : undefined;
}

export function expressionsIn(value: Argument | undefined): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(expressionsIn) : [];
}

export function mapExpressions(given: Arguments, change: (expression: string) => string): Arguments {
  const changed = (value: Argument): Argument => {
    if (typeof value === "string") return change(value);
    return typeof value === "object" && value !== null ? mapExpressions(value, change) : value;
  };
  return isList(given)
    ? given.map(changed)
    : Object.fromEntries(Object.entries(given).map(([key, value]) => [key, changed(value)]));
}

/** The words of some expressions that may be names from outside them. There may be too many, but never too few. */
export function namesIn(expressions: readonly string[]): string[] {
  const word = /(?<![\p{ID_Continue}$]|[^.]\.)[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
  const words = new Set(expressions.flatMap((text) => text.match(word) ?? []));
  return [...words].filter((name) => name !== "packet" && name !== "step");
}

/** For people to read. The compiler checks each expression before it makes code of it. */
export function argumentText(value: Argument): string {
  if (isList(value)) return `[${value.map(argumentText).join(", ")}]`;
  if (!isMap(value)) return String(value);
  const fields = Object.entries(value).map(
    ([key, item]) => `${isPropertyName(key) ? key : JSON.stringify(key)}: ${argumentText(item)}`,
  );
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

/** A call as a card shows it: on one line if that is short, and else with a line for each argument or field. */
export function callText(callee: string, given: readonly Argument[]): string {
  const whole = `${callee}(${given.map(argumentText).join(", ")})`;
  const last = given.at(-1);
  if (whole.length <= 28 || last === undefined) return whole;
  const head = `${callee}(${given
    .slice(0, -1)
    .map((value) => `${argumentText(value)}, `)
    .join("")}{`;
  if (!isMap(last) || Object.keys(last).length === 0 || (given.length > 1 && head.length > 28))
    return `${callee}(\n  ${given.map(argumentText).join(",\n  ")})`;
  const fields = Object.entries(last).map(([key, value]) => argumentText({ [key]: value }).slice(2, -2));
  return `${head}\n  ${fields.join(",\n  ")} })`;
}
