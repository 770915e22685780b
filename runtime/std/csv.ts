import { stringify } from "csv-stringify/sync";
import { CsvError, recordsIn, type TableOptions } from "./csv-table.ts";
import { loadText, type ReadOptions, saveText } from "./text.ts";

export interface ReadCsvOptions extends ReadOptions, TableOptions {}

export interface WriteCsvOptions {
  /** The fields to write, in order. All of them if absent. */
  readonly columns?: readonly string[];
  /** What stands between the fields; a comma if absent. */
  readonly delimiter?: "," | ";" | "\t" | "|";
  /** Starts the file with a byte-order mark, which Excel needs in order to read it as UTF-8. */
  readonly bom?: boolean;
}

/**
 * Reads a CSV file, and gives a record for each row, with the names in the header as its fields. Every value is text.
 * Throws `CsvError` if the file could be read in more than one way.
 * @param path The file, from the folder in which the program runs.
 */
export async function readCsv<Row extends { [Column in keyof Row]: string } = Record<string, string>>(
  path: string,
  options: ReadCsvOptions = {},
): Promise<Row[]> {
  const text = await loadText(path, options);
  try {
    return recordsIn(text, options) as Row[];
  } catch (error) {
    throw error instanceof CsvError ? new CsvError(`Cannot read ${path}: ${error.message}`) : error;
  }
}

/** The library's own guard would also spoil a negative number that is held as text, as `readCsv` gives it. */
function harmless(text: string): string {
  const isFormula = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !/^[+-]\d[\d.,]*(e[+-]?\d+)?$/i.test(text);
  return isFormula ? `'${text}` : text;
}

function cellOf(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (value instanceof Date) return value.toISOString();
  return harmless(typeof value === "object" ? JSON.stringify(value) : String(value));
}

/**
 * Writes records to a CSV file, under a header. Text that a spreadsheet would run as a formula gets a `'` before it.
 * @param path The file, from the folder in which the program runs.
 * @param rows One record for each row.
 */
export async function writeCsv(path: string, rows: readonly object[], options: WriteCsvOptions = {}): Promise<void> {
  const odd = rows.findIndex((row) => typeof row !== "object" || row === null);
  if (odd >= 0) throw new TypeError(`Cannot write ${path}: row ${odd + 1} is not a record.`);
  const { columns = [...new Set(rows.flatMap(Object.keys))], delimiter = ",", bom = false } = options;
  const values = rows.map((row) =>
    columns.map((name) => Object.getOwnPropertyDescriptor(row, name) && Reflect.get(row, name)),
  );
  const table = columns.length > 0 ? [columns, ...values].map((cells) => cells.map(cellOf)) : [];
  // Every delimiter is quoted, or a spreadsheet that expects another could find a formula in mid-text.
  const quoted = /[,;\t|\r\n]|^\s|\s$/;
  await saveText(path, stringify(table, { delimiter, bom, quoted_match: quoted }));
}
