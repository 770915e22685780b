import type { Connector } from "./model.ts";

type When = Connector["when"];
type Value = string | number | boolean | null;

const WORDS = new Map<string, Value>([
  ["yes", true],
  ["true", true],
  ["no", false],
  ["false", false],
  ["null", null],
]);
const ITEM = /"(?:[^"\\]|\\.)*"(?=\s*(?:,|$))|[^,\s][^,]*/g;

function itemValue(item: string): Value {
  if (WORDS.has(item)) return WORDS.get(item) ?? null;
  try {
    const parsed: unknown = JSON.parse(item);
    return typeof parsed === "string" || Number.isFinite(parsed) ? (parsed as Value) : item;
  } catch {
    return item;
  }
}

/** Reads values as they are typed: `paid, 3, yes`. Quotes keep text such as `"3"` or `"a, b"` as it is. */
export function parseWhen(text: string): When {
  const values = (text.match(ITEM) ?? []).map((item) => itemValue(item.trim()));
  return values.length > 1 ? values : values[0];
}

export function whenText(when: When): string {
  const spell = (value: Value): string =>
    typeof value === "string" && (parseWhen(value) !== value || /["\n\r]/.test(value))
      ? JSON.stringify(value)
      : String(value);
  return when === undefined ? "" : [when].flat().map(spell).join(", ");
}
