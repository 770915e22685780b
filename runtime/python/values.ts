// Values on their way to Python and back. They travel as JSON, in which `{ [TAG]: [kind, data] }` stands for the rest.

const TAG = "\u0000";

export type Path = readonly (string | number)[];
/** The places whose type is `bigint`, with `*` for any key or position. Python has only one kind of integer. */
export type BigPlaces = readonly (readonly string[])[];
/** What a step did to a list or a dict, at the path of the field or of the list. */
export type Change = readonly [verb: "set" | "delete" | "append" | "cut", path: Path, value?: unknown];

export class CrossingError extends Error {
  override readonly name = "CrossingError";
}

/** A value that cannot cross. The path grows as the walk unwinds, so that a walk without a fault keeps none. */
export class Refusal {
  readonly reason: string;
  readonly path: (string | number)[];

  constructor(reason: string, path: Path = []) {
    this.reason = reason;
    this.path = [...path];
  }

  toError(step: string, direction: "to" | "from"): CrossingError {
    const [root, ...keys] = this.path;
    const way = keys.map((key) => (/^[A-Za-z_$][\w$]*$/.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`));
    const place = (root === "item" ? "step.item" : root) + way.join("");
    return new CrossingError(`Step "${step}": ${place} cannot cross ${direction} Python, because it ${this.reason}.`);
  }
}

function tagged(kind: string, data: unknown): object {
  return { [TAG]: [kind, data] };
}

function encodeObject(value: object, above: object[]): unknown {
  const isList = Array.isArray(value);
  const prototype = isList ? null : Object.getPrototypeOf(value);
  if (prototype !== null && prototype !== Object.prototype) {
    if (value instanceof Uint8Array) return tagged("bytes", Buffer.from(value).toString("base64"));
    if (!(value instanceof Date)) throw new Refusal(`is an instance of ${value.constructor?.name || "a class"}`);
    if (value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999) return tagged("date", value.getTime());
    throw new Refusal("is not a date between the years 1 and 9999");
  }
  if (above.includes(value)) throw new Refusal("holds itself");
  if (above.push(value) > 200) throw new Refusal("lies more than 200 levels deep");
  const fields = value as Record<string | number, unknown>;
  let copy: typeof fields | undefined;
  let at: string | number = 0;
  try {
    for (at of isList ? value.keys() : Object.keys(value)) {
      const item = fields[at];
      if (at === TAG) throw new Refusal("has a key that is reserved");
      if (typeof item === "string" || (item === undefined && !isList)) continue;
      const encoded = encode(item, above);
      if (encoded === item) continue;
      copy ??= Object.assign(isList ? [] : Object.create(null), value) as typeof fields;
      copy[at] = encoded;
    }
  } catch (fault) {
    if (fault instanceof Refusal) fault.path.unshift(at);
    throw fault;
  }
  above.pop();
  return copy ?? value;
}

/** What `JSON.stringify` can write without loss: the value itself where that is so already. */
export function encode(value: unknown, above: object[] = []): unknown {
  switch (typeof value) {
    case "string":
    case "boolean":
      return value;
    case "number":
      if (Object.is(value, -0)) return tagged("float", "-0");
      return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : tagged("float", String(value));
    case "bigint":
      return tagged("int", value.toString(16));
    case "object":
      return value && encodeObject(value, above);
    default:
      throw new Refusal(value === undefined ? "is undefined" : `is a ${typeof value}`);
  }
}

function isBig(path: Path, places: BigPlaces): boolean {
  return places.some(
    (place) => place.length === path.length && place.every((key, at) => key === "*" || key === path[at]),
  );
}

function put(holder: object, key: string | number, value: unknown): void {
  if (key !== "__proto__") (holder as Record<string | number, unknown>)[key] = value;
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Turns what Python sent into the value that it stands for, in place. `old` is the value that it replaces. */
export function decode(value: unknown, path: Path, places: BigPlaces, old?: unknown): unknown {
  if (typeof value === "number") return Number.isInteger(value) && isBig(path, places) ? BigInt(value) : value;
  if (typeof value !== "object" || value === null) return value;
  if (!(TAG in value)) {
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
      if (typeof item === "object" || places.length > 0) put(value, key, decode(item, [...path, key], places));
    return value;
  }
  const [kind, data] = value[TAG] as [string, string];
  if (kind === "float") return Number(data);
  if (kind === "date") return new Date(Number(data));
  if (kind === "bytes") return Buffer.from(data, "base64");
  if (kind === "refused") throw new Refusal(data, path);
  const whole = data.startsWith("-") ? -BigInt(data.slice(1)) : BigInt(data);
  if (kind === "bigint" || typeof old === "bigint" || isBig(path, places)) return whole;
  throw new Refusal(
    "is an integer too large for a number. Give the field the type bigint, or use str() or float()",
    path,
  );
}

function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path)
    value = typeof value === "object" && value ? Object.getOwnPropertyDescriptor(value, key)?.value : undefined;
  return value;
}

/** Repeats a step's changes, and only those, so that what other branches did meanwhile stays. All are made, or none. */
export function applyChanges(roots: object, changes: readonly Change[], places: BigPlaces): void {
  const ready = changes.map(([verb, path, value]) => ({
    verb,
    holder: valueAt(roots, path.slice(0, -1)),
    key: path.at(-1) ?? "",
    value: decode(value, path, places, verb === "set" ? valueAt(roots, path) : undefined),
  }));
  for (const { verb, holder, key, value } of ready) {
    // Another branch has taken it out of the packet.
    if (typeof holder !== "object" || holder === null) continue;
    if (verb === "set") put(holder, key, value);
    else if (verb === "delete") delete (holder as Record<string | number, unknown>)[key];
    else if (Array.isArray(holder) && verb === "append") holder.push(value);
    else if (Array.isArray(holder)) holder.splice(Number(key), Number(value));
  }
}
