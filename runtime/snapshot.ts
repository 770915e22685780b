/** A copy of a value as JSON. What JSON cannot hold is a `Tagged` object. */
export type Snapshot = null | boolean | number | string | readonly Snapshot[] | Fields;
export type Fields = { readonly [key: string]: Snapshot };
export type Tagged = { readonly $type: string; readonly text?: string; readonly value?: Snapshot };

/** About how many characters one snapshot may take. */
export const SNAPSHOT_SIZE = 256 * 1024;
const DEEPEST = 40;
/** Stands for the fields of an object that did not fit. */
const MORE = "…";

export function isList(snapshot: Snapshot | undefined): snapshot is readonly Snapshot[] {
  return Array.isArray(snapshot);
}

export function isFields(snapshot: Snapshot | undefined): snapshot is Fields {
  return typeof snapshot === "object" && snapshot !== null && !isList(snapshot);
}

export function tagOf(snapshot: Snapshot | undefined): Tagged | undefined {
  return isFields(snapshot) && typeof snapshot.$type === "string" ? (snapshot as Tagged) : undefined;
}

export function isSameSnapshot(a: Snapshot | undefined, b: Snapshot | undefined): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

class Copier {
  private left: number;
  /** What the object being copied must leave for the fields after it. */
  private floor = 0;
  private readonly above = new Set<object>();

  constructor(size: number) {
    // Infinity would make the shares of the room NaN.
    this.left = Math.min(size, Number.MAX_SAFE_INTEGER);
  }

  copy(value: unknown): Snapshot {
    this.left -= 8;
    if (value === null || typeof value === "boolean") return value;
    if (typeof value === "string") return this.text(value);
    if (typeof value === "number" && Number.isFinite(value)) return value;
    if (value === undefined) return { $type: "undefined" };
    if (typeof value !== "object" && typeof value !== "function") return this.tag(typeof value, String(value));
    if (this.above.has(value)) return { $type: "circular" };
    if (this.above.size >= DEEPEST) return this.tag("omitted", "nested too deeply");
    this.above.add(value);
    const { floor } = this;
    this.floor += Math.max(0, this.left - floor) / 10;
    try {
      return this.object(value);
    } catch {
      return { $type: "unreadable" };
    } finally {
      this.above.delete(value);
      this.floor = floor;
    }
  }

  private tag($type: string, text: string): Tagged {
    const copied = this.text(text);
    return typeof copied === "string" ? { $type, text: copied } : copied;
  }

  /** One long text leaves room for what follows it. */
  private text(text: string): string | Tagged {
    const room = Math.max(200, Math.floor((this.left - this.floor) / 2));
    this.left -= Math.min(text.length, room);
    return text.length <= room
      ? text
      : { $type: "omitted", text: `${text.slice(0, 200)}… (${text.length} characters)` };
  }

  private object(value: object): Snapshot {
    if (typeof value === "function") return this.tag("function", String(value.name));
    if (Array.isArray(value)) return this.items(value, value.length);
    if (value instanceof Date) return this.tag("Date", value.toJSON() ?? "Invalid Date");
    if (value instanceof Map) return { $type: "Map", value: this.items(value, value.size) };
    if (value instanceof Set) return { $type: "Set", value: this.items(value, value.size) };
    if (value instanceof Error) return this.tag("Error", String(value.stack ?? value));
    if (value instanceof RegExp || Object.prototype.toString.call(value) === "[object URL]")
      return this.tag(value.constructor.name, String(value));
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return this.tag("bytes", `${value.byteLength}`);
    const prototype = Object.getPrototypeOf(value);
    const fields = this.fields(value);
    if (prototype !== null && prototype !== Object.prototype)
      return { $type: "instance", text: String(prototype.constructor?.name), value: fields };
    return Object.hasOwn(fields, "$type") ? { $type: "object", value: fields } : fields;
  }

  private items(items: Iterable<unknown>, count: number): Snapshot[] {
    const copies: Snapshot[] = [];
    for (const item of items) {
      if (this.left <= this.floor) return [...copies, this.tag("omitted", `${count - copies.length} more`)];
      copies.push(this.copy(item));
    }
    return copies;
  }

  private fields(value: object): Fields {
    const keys = Object.keys(value);
    const entries: [string, Snapshot][] = [];
    for (const key of keys) {
      if (this.left - key.length <= this.floor) {
        entries.push([MORE, this.tag("omitted", `${keys.length - entries.length} more`)]);
        break;
      }
      this.left -= key.length;
      // A getter is not called, since watching a program must not change what it does.
      const field = Object.getOwnPropertyDescriptor(value, key);
      entries.push([key, field?.get ? { $type: "getter" } : this.copy(field?.value)]);
    }
    return Object.fromEntries(entries);
  }
}

/** Never throws, and takes about `size` characters at most. */
export function takeSnapshot(value: unknown, size = SNAPSHOT_SIZE): Snapshot {
  return new Copier(size).copy(value);
}
