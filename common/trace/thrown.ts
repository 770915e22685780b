import { restore } from "./restore.ts";
import type { Fields, Snapshot } from "./snapshot.ts";
import { isFields, takeSnapshot } from "./snapshot.ts";

/** What was thrown, without its stack, and with enough for an error route to know it again. */
export type Thrown =
  | {
      readonly name: string;
      readonly message: string;
      /** Its classes below `Error`, most specific first, where its name does not say it all. */
      readonly classes?: readonly string[];
      /** Its own text, numbers and flags, such as `code`. */
      readonly fields?: Fields;
    }
  | { readonly value: Snapshot };

const BUILT_IN = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

function describeError(error: Error): Thrown {
  const [name, message] = [String(error.name), String(error.message)];
  const classes: string[] = [];
  for (let above = Object.getPrototypeOf(error); above !== Error.prototype; above = Object.getPrototypeOf(above))
    classes.push(String(above.constructor.name));
  const simple = Object.entries(Object.getOwnPropertyDescriptors(error))
    .filter(([key, { enumerable }]) => enumerable && !["name", "message", "stack"].includes(key))
    .flatMap(([key, { value }]) => (["string", "number", "boolean"].includes(typeof value) ? [[key, value]] : []));
  const fields = takeSnapshot(Object.fromEntries(simple));
  return {
    name,
    message,
    ...(classes.some((other) => other !== name) && { classes }),
    ...(simple.length > 0 && isFields(fields) && { fields }),
  };
}

/** Never throws. */
export function describeThrown(error: unknown): Thrown {
  try {
    if (error instanceof Error) return describeError(error);
  } catch {
    // An error that resists being read is recorded as any other value.
  }
  return { value: takeSnapshot(error) };
}

/** The program's own classes are out of reach, so each is stood in for by one of the same name. */
export function remakeThrown(thrown: Thrown): unknown {
  if ("value" in thrown) return restore(thrown.value, "The thrown value");
  const { name, message, classes = [name], fields = {} } = thrown;
  let Kind: new (message: string) => Error = Error;
  for (const own of classes.toReversed().filter((other) => other !== "Error"))
    Kind =
      BUILT_IN.find((known) => known.name === own) ??
      Object.defineProperty(class extends Kind {}, "name", { value: own });
  return Object.assign(new Kind(message), { name }, restore(fields, "The error"));
}
