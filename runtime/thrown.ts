// What a step threw, as JSON and back, with all that an error route can ask of it.

export type Thrown =
  | { readonly value?: unknown }
  | {
      readonly classes: readonly string[];
      readonly fields: Record<string, unknown>;
      readonly cause?: Thrown | undefined;
    };

export type ErrorClass = { readonly prototype: object };

const MOST_CAUSES = 5;

/** The names of a prototype's class and of those above it. */
function classesOf(prototype: object | null): string[] {
  return prototype ? [prototype.constructor?.name ?? "", ...classesOf(Object.getPrototypeOf(prototype))] : [];
}

function asJson(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value));
  } catch {
    return undefined;
  }
}

export function describeThrown(error: unknown, causes = MOST_CAUSES): Thrown {
  if (error === undefined) return {};
  if (typeof error !== "object" || error === null)
    return { value: error === null ? null : (asJson(error) ?? String(error)) };
  const names = ["name", "message", "stack", ...Object.keys(error)].filter((name) => name !== "cause");
  return {
    classes: classesOf(Object.getPrototypeOf(error)),
    fields: Object.fromEntries(names.map((name) => [name, asJson(Reflect.get(error, name))])),
    cause: "cause" in error && causes > 0 ? describeThrown(error.cause, causes - 1) : undefined,
  };
}

/** The real prototype where its class can be found, and otherwise one of the same name. */
function prototypeOf(classes: readonly string[], known: readonly ErrorClass[]): object | null {
  const [name, ...above] = classes;
  if (name === undefined) return null;
  const builtIn: unknown = /(^Object|Error)$/.test(name) && Reflect.get(globalThis, name);
  for (const found of [...known, builtIn])
    if (typeof found === "function" && classesOf(found.prototype).join() === classes.join()) return found.prototype;
  const standIn = Object.defineProperty(class {}, "name", { value: name });
  return Object.setPrototypeOf(standIn.prototype, prototypeOf(above, known));
}

/** `instanceof` holds for the `known` classes and the built-in errors. No constructor is called. */
export function rebuildThrown(thrown: Thrown, known: readonly ErrorClass[]): unknown {
  if (!("classes" in thrown)) return thrown.value;
  const { classes, fields, cause } = thrown;
  const isError = classes.includes("Error");
  const error: object = Object.setPrototypeOf(isError ? new Error() : {}, prototypeOf(classes, known));
  for (const [name, value] of Object.entries(cause ? { ...fields, cause: rebuildThrown(cause, known) } : fields)) {
    const enumerable = !isError || !["name", "message", "stack", "cause"].includes(name);
    Object.defineProperty(error, name, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}
