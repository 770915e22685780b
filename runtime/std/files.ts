import { loadText, type ReadOptions, saveText } from "./text.ts";

export interface WriteOptions {
  /** Adds to the end of the file instead of replacing it. */
  readonly append?: boolean;
}

/**
 * Reads a text file.
 * @param path The file, from the folder in which the program runs.
 */
export function readText(path: string, options: ReadOptions = {}): Promise<string> {
  return loadText(path, options);
}

/**
 * Writes a text file as UTF-8, and makes its folder if need be.
 * @param path The file, from the folder in which the program runs.
 * @param text What it is to hold.
 */
export function writeText(path: string, text: string, options: WriteOptions = {}): Promise<void> {
  return saveText(path, text, options.append);
}

/**
 * Reads a JSON file. The result is taken to have the type of the field that it goes into, and is not checked.
 * @param path The file, from the folder in which the program runs.
 */
export async function readJson<Value = unknown>(
  path: string,
  options: ReadOptions = {},
): Promise<Exclude<Value, undefined>> {
  const text = await loadText(path, options);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new SyntaxError(`${path} is not JSON: ${cause instanceof Error ? cause.message : cause}`);
  }
}

/**
 * Writes a value to a JSON file, and makes its folder if need be.
 * @param path The file, from the folder in which the program runs.
 * @param value What it is to hold.
 */
export async function writeJson(path: string, value: unknown): Promise<void> {
  const text: string | undefined = JSON.stringify(value, null, 2);
  if (text === undefined)
    throw new TypeError(`Cannot write ${path}: JSON has no form for a value of type ${typeof value}.`);
  await saveText(path, `${text}\n`);
}
