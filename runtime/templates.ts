// What the templates of prompts and approval messages call.

/** Text stays as it is, an absent value adds nothing, and a list or an object becomes JSON. */
export function asText(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (value instanceof Date) return value.toJSON() ?? "";
  if (typeof value !== "object" || value instanceof Error || value instanceof URL) return String(value);
  return JSON.stringify(value, (_key, item: unknown) =>
    typeof item === "bigint"
      ? String(item)
      : item instanceof Set
        ? [...item]
        : item instanceof Map
          ? Object.fromEntries(item)
          : item,
  );
}

/** Keeps `isPresent` from narrowing where it is false, since an empty text is not `undefined`. */
type Present = { readonly isPresent: true };

/** What `{{#if}}` tests: the value is truthy, and is not an empty list. */
export function isPresent<Value>(value: Value): value is NonNullable<Value> & Present {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** What `{{#each}}` goes through. An absent list has no items, and text is no list. */
export function itemsIn<Item>(list: (Iterable<Item> & object) | null | undefined): Iterable<Item> {
  return list ?? [];
}
