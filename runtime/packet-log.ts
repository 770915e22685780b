// Finds what has changed in a packet, and makes the same changes to a copy of it.
// Objects are numbered, so that two fields that hold one object still do after a replay.

/** JSON's own values as they are; an object by its number; `undefined`, `NaN` and the like by name. */
export type Stored = null | boolean | number | string | { readonly object: number } | { readonly named: string };

type Kind = "object" | "array" | "date";

export type Change =
  | readonly [action: "new", object: number, kind: Kind]
  | readonly [action: "set", object: number, field: string, value: Stored]
  | readonly [action: "delete", object: number, field: string];

/** Its message says where the value is, and what it is. */
export class Unserialisable extends Error {}

interface Known {
  readonly number: number;
  readonly object: object;
  /** As the changes so far have left them. */
  fields: Map<string, unknown>;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function kindOf(object: object): Kind | undefined {
  const prototype: unknown = Object.getPrototypeOf(object);
  if (prototype === Array.prototype) return "array";
  if (prototype === Date.prototype) return "date";
  return prototype === Object.prototype || prototype === null ? "object" : undefined;
}

function fieldsOf(object: object): Map<string, unknown> {
  if (object instanceof Date) return new Map([["time", object.getTime()]]);
  const fields = new Map<string, unknown>(Object.entries(object));
  return Array.isArray(object) ? fields.set("length", object.length) : fields;
}

function setField(object: object, field: string, value: unknown): void {
  if (object instanceof Date) object.setTime(Number(value));
  // Assigning to a field named `__proto__` would not make one.
  else if (Object.hasOwn(object, field)) Reflect.set(object, field, value);
  else Reflect.defineProperty(object, field, { value, writable: true, enumerable: true, configurable: true });
}

function accessor(field: string): string {
  if (/^\d+$/.test(field)) return `[${field}]`;
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(field) ? `.${field}` : `[${JSON.stringify(field)}]`;
}

/** The fields of every object that a value holds. */
function survey(root: unknown, name: string): Map<object, Map<string, unknown>> {
  const found = new Map<object, Map<string, unknown>>();
  const around = new Set<object>();
  const path: string[] = [];
  const refuse = (what: string): Error => new Unserialisable(`${name}${path.map(accessor).join("")} is ${what}`);
  const visit = (value: unknown): void => {
    if (["function", "symbol", "bigint"].includes(typeof value)) throw refuse(`a ${typeof value}`);
    if (!isObject(value)) return;
    if (around.has(value)) throw refuse("a circular reference");
    if (found.has(value)) return;
    if (!kindOf(value)) throw refuse(`an instance of ${value.constructor?.name || "a class"}`);
    const fields = fieldsOf(value);
    found.set(value, fields);
    around.add(value);
    for (const [field, inner] of fields) {
      path.push(field);
      visit(inner);
      path.pop();
    }
    around.delete(value);
  };
  visit(root);
  return found;
}

export class PacketLog {
  private readonly byNumber: Known[] = [];
  private readonly byObject = new Map<object, Known>();
  private changes: Change[] = [];

  /** Every replay starts from an equal packet, and so gives its objects the same numbers. */
  constructor(packet: unknown) {
    this.note(packet, "packet");
    this.takeChanges();
  }

  /** Notes what has changed within a value. If it throws `Unserialisable`, nothing is noted. */
  note(value: unknown, name: string): Stored {
    const found = survey(value, name);
    for (const object of found.keys())
      if (!this.byObject.has(object)) this.changes.push(["new", this.add(object).number, kindOf(object) ?? "object"]);
    for (const [object, fields] of found) {
      const known = this.add(object);
      for (const field of known.fields.keys())
        if (!fields.has(field)) this.changes.push(["delete", known.number, field]);
      for (const [field, inner] of fields)
        if (!known.fields.has(field) || !Object.is(known.fields.get(field), inner))
          this.changes.push(["set", known.number, field, this.store(inner)]);
      known.fields = fields;
    }
    return this.store(value);
  }

  /** All that has been noted since the last call. */
  takeChanges(): Change[] {
    const taken = this.changes;
    this.changes = [];
    return taken;
  }

  apply(changes: readonly Change[]): void {
    for (const change of changes) {
      if (change[0] === "new") {
        this.add({ object: {}, array: [], date: new Date() }[change[2]]);
        continue;
      }
      const [action, number, field] = change;
      const { object, fields } = this.numbered(number);
      if (action === "delete") {
        fields.delete(field);
        Reflect.deleteProperty(object, field);
      } else {
        fields.set(field, this.restore(change[3]));
        setField(object, field, fields.get(field));
      }
    }
  }

  restore(stored: Stored): unknown {
    if (!isObject(stored)) return stored;
    if ("object" in stored) return this.numbered(stored.object).object;
    return stored.named === "undefined" ? undefined : Number(stored.named);
  }

  private store(value: unknown): Stored {
    if (isObject(value)) return { object: this.add(value).number };
    if (Object.is(value, -0)) return { named: "-0" };
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    return typeof value === "number" && Number.isFinite(value) ? value : { named: String(value) };
  }

  private add(object: object): Known {
    const known = this.byObject.get(object) ?? { number: this.byNumber.length, object, fields: new Map() };
    this.byNumber[known.number] = known;
    this.byObject.set(object, known);
    return known;
  }

  private numbered(number: number): Known {
    const known = this.byNumber[number];
    if (!known) throw new Error("The journal does not fit this packet.");
    return known;
  }
}
