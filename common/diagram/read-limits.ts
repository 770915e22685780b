import { LIMITS } from "./schema.ts";

export interface Excess {
  readonly message: string;
  /** Where the limit is passed, unless it is the whole text that is too large. */
  readonly offset?: number;
}

export function tooMany(what: "shapes" | "connectors" | "lines" | "values"): string {
  return `The diagram has more than ${LIMITS[what].toLocaleString("en")} ${what}, which is the limit.`;
}

/** Whether text is too large or has too many lines, found without copying it. */
export function excessSize(text: string): Excess | undefined {
  if (text.length <= LIMITS.lines) return undefined;
  let [bytes, lines] = [text.length, 0];
  for (let index = 0; index < text.length && bytes <= LIMITS.bytes; index++) {
    const unit = text.charCodeAt(index);
    // As UTF-8, in which it will be saved. Each half of a surrogate pair stands for two bytes.
    if (unit >= 0x80) bytes += unit < 0x800 || unit >> 11 === 0x1b ? 1 : 2;
    else if (unit === 13 || (unit === 10 && text.charCodeAt(index - 1) !== 13)) lines++;
  }
  if (bytes > LIMITS.bytes) return { message: "The diagram is larger than the limit of 64 MiB." };
  return lines > LIMITS.lines ? { message: tooMany("lines") } : undefined;
}

function excessUnder(section: "shapes" | "connectors", source: string): Excess | undefined {
  const heading = new RegExp(`^${section}: *(#.*)?\n`, "m").exec(source);
  if (!heading) return undefined;
  const lines = /(?<=\n)( *)([^\s#])/g;
  lines.lastIndex = heading.index + heading[0].length;
  let [indent, count] = [-1, 0];
  for (let line = lines.exec(source); line; line = lines.exec(source)) {
    const [, { length } = "", first = ""] = line;
    if (indent < 0) indent = length;
    if (length > indent) continue;
    const isRecord = section === "connectors" ? first === "-" : length > 0 && !"{}[]:".includes(first);
    if (length < indent || !isRecord) return undefined;
    if (++count > LIMITS[section]) return { message: tooMany(section), offset: line.index + length };
  }
  return undefined;
}

/**
 * Counts the records that start a line each, as in a saved file, so that too many are refused before parsing
 * has spent memory on them. Records in any other style are counted afterwards.
 */
export function excessRecords(source: string): Excess | undefined {
  return source.length > LIMITS.shapes
    ? (excessUnder("shapes", source) ?? excessUnder("connectors", source))
    : undefined;
}
