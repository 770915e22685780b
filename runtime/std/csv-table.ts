// Finds the table in the text of a CSV file, as people and spreadsheets save it.
import { CsvError as ParseError, parse } from "csv-parse/sync";

export interface TableOptions {
  /** What stands between the fields. It is worked out if absent. */
  readonly delimiter?: "," | ";" | "\t" | "|";
  /** The number of the line that names the columns. It is worked out if absent. */
  readonly headerLine?: number;
  /** What to do with a row of units under the header, and a row of totals at the end. Either is an error if absent. */
  readonly summaryRows?: "skip" | "keep";
}

/** A file is not a table, or could be read in more than one way. */
export class CsvError extends Error {
  override readonly name = "CsvError";
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
  /** The number of cells up to the last that holds something. */
  readonly width: number;
}

const DELIMITERS = [",", ";", "\t", "|"];
/** Enough to tell the delimiter by. */
const SAMPLE_ROWS = 200;
const LINE_BREAK = /\r\n?|\n/g;

/** The rows that hold something. */
function rowsOf(text: string, delimiter: string, options: { fromLine: number; trim?: boolean; most?: number }): Row[] {
  const records = parse(text, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    trim: options.trim ?? false,
    to: options.most ?? -1,
  });
  let next = options.fromLine;
  return records.flatMap((cells) => {
    const line = next;
    next += 1 + (cells.join().match(LINE_BREAK)?.length ?? 0);
    const width = cells.map((cell) => cell.trim() !== "").lastIndexOf(true) + 1;
    return width > 0 ? { cells, line, width } : [];
  });
}

/** Above the header may stand lines of one cell, and narrower lines that an empty one parts from the table. */
function headerIndex(rows: readonly Row[]): number {
  const first = rows.findIndex(({ width }) => width > 1);
  if (first < 0) return 0;
  const gap = rows.findIndex((row, index) => index > first && row.line > (rows[index - 1]?.line ?? 0) + 1);
  const below = rows[gap]?.width ?? 0;
  return gap > 0 && rows.slice(0, gap).every(({ width }) => width < below) ? gap : first;
}

function delimiterOf(text: string, fromLine: number, hasTitle: boolean): string {
  const fits = DELIMITERS.filter((delimiter) => text.includes(delimiter)).map((delimiter) => {
    try {
      const rows = rowsOf(text, delimiter, { fromLine, most: SAMPLE_ROWS });
      const table = rows.slice(hasTitle ? headerIndex(rows) : 0);
      const { width = 0, cells = [] } = table[0] ?? {};
      const fitting = table.filter((row) => row.cells.length >= width && row.width <= cells.length);
      return { delimiter, count: cells.length > 1 ? fitting.length : 0 };
    } catch {
      // The fault may be the file's own, which reading it will then report.
      return { delimiter, count: 0.5 };
    }
  });
  const [best, second] = fits.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  if (best && best.count >= 1 && best.count === second?.count)
    throw new CsvError(
      `its fields could be parted by ${JSON.stringify(best.delimiter)} or by ${JSON.stringify(second.delimiter)}. Give the \`delimiter\`.`,
    );
  return best?.delimiter ?? ",";
}

function columnsOf({ cells, line, width }: Row, body: readonly Row[]): string[] {
  const used = body.reduce((most, row) => Math.max(most, row.width), width);
  const names = cells.slice(0, used).map((cell, index) => cell.trim() || `column${index + 1}`);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice !== undefined) throw new CsvError(`line ${line} names the column "${twice}" twice. Rename one.`);
  return names;
}

function checkTable(header: Row, body: readonly Row[], isGuessed: boolean): void {
  const advice = `If line ${header.line} is not the header, give the \`headerLine\`.`;
  const columns = header.cells.length;
  const odd = body.find(({ cells, width }) => width > columns || cells.length < header.width);
  if (odd)
    throw new CsvError(
      `line ${odd.line} has ${odd.cells.length} field${odd.cells.length === 1 ? "" : "s"}, but the header has ${columns}. ${advice}`,
    );
  const [next] = body;
  const isFull = ({ cells, width }: Row): boolean => cells.slice(0, width).every((cell) => /\p{L}/u.test(cell));
  const isNarrow = next !== undefined && next.width > header.width && isFull(next);
  const isNumbers = header.cells.every((cell) => /^[\s\d.,+-]*$/.test(cell));
  if (isGuessed && (isNarrow || isNumbers))
    throw new CsvError(`line ${header.line} may not be the one that names the columns. Give the \`headerLine\`.`);
}

const AMOUNT = /^[^\p{L}]*\d[^\p{L}]*$/u;
const TOTAL = /^(grand |sub-?)?(totals?|sum)\s*:?$/i;

/** The rows that seem to be about the table, and not of it. Both kinds leave its columns of text empty. */
function summaryRowsIn(body: readonly Row[]): Map<Row, string> {
  const [first, last] = [body[0], body[body.length - 1]];
  const found = new Map<Row, string>();
  if (!first || !last || body.length < 3) return found;
  const between = body.slice(1, -1);
  const isOfAmounts = (column: number): boolean => between.every(({ cells }) => AMOUNT.test(cells[column] ?? ""));
  const filled = ({ cells }: Row): (readonly [string, number])[] =>
    cells.map((cell, column) => [cell.trim(), column] as const).filter(([cell]) => cell !== "");
  const hasText = first.cells.some((_, column) => !isOfAmounts(column));
  if (hasText && filled(first).every(([cell, column]) => isOfAmounts(column) && !/\d/.test(cell)))
    found.set(first, "units");
  const [label, ...sums] = filled(last).map(([cell]) => cell);
  if (TOTAL.test(label ?? "") && sums.length > 0 && sums.every((cell) => AMOUNT.test(cell))) found.set(last, "totals");
  return found;
}

function dataRows(body: readonly Row[], { summaryRows }: TableOptions): readonly Row[] {
  if (summaryRows === "keep") return body;
  const summaries = summaryRowsIn(body);
  for (const [{ line }, holds] of summaryRows ? [] : summaries)
    throw new CsvError(`line ${line} seems to hold ${holds}, and no record. Set \`summaryRows\` to "skip" or "keep".`);
  return body.filter((row) => !summaries.has(row));
}

/** One record for each row below the header. It throws a `CsvError`, whose message lacks the file's name. */
export function recordsIn(whole: string, options: TableOptions): Record<string, string>[] {
  // Excel reads a first line such as `sep=;` as the delimiter.
  const declared = /^"?sep=(.)"?(\r\n?|\n)/i.exec(whole);
  const fromLine = options.headerLine ?? (declared ? 2 : 1);
  const breaks = whole.matchAll(LINE_BREAK);
  let start = 0;
  for (let line = 1; line < fromLine; line++) {
    const { value } = breaks.next();
    if (!value) throw new CsvError(`it has no line ${fromLine}.`);
    start = value.index + value[0].length;
  }
  const text = whole.slice(start);
  const isGuessed = options.headerLine === undefined;
  const delimiter = options.delimiter ?? declared?.[1] ?? delimiterOf(text, fromLine, isGuessed);
  try {
    let rows = rowsOf(text, delimiter, { fromLine });
    const index = isGuessed ? headerIndex(rows) : 0;
    // Where the header has spaces around its delimiters, those in the rows are no part of the values either.
    const isPadded = rows[index]?.cells.slice(1).some((cell) => cell.startsWith(" "));
    if (isPadded) rows = rowsOf(text, delimiter, { fromLine, trim: true });
    const [header, body] = [rows[index], rows.slice(index + 1)];
    if (!header) return [];
    checkTable(header, body, isGuessed);
    const names = columnsOf(header, body);
    return dataRows(body, options).map(({ cells }) =>
      Object.fromEntries(names.map((name, column) => [name, cells[column] ?? ""])),
    );
  } catch (error) {
    throw error instanceof ParseError ? new CsvError(error.message) : error;
  }
}
