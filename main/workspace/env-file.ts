import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "dotenv";
import { decodeText, guessText } from "../../common/format/read-bytes.ts";
import { PROVIDERS, type Provider } from "../../common/kinds/llm/providers.ts";
import { describeFileError } from "../platform/file-error.ts";
import { isFile } from "../platform/paths.ts";

export interface EnvFile {
  /** Less what the environment has already. */
  readonly env: Readonly<Record<string, string>>;
  /** What kept the file from being read as it was meant. */
  readonly fault?: string;
}

const KEY_VARIABLES = new Set(Object.values<Provider>(PROVIDERS).map(({ keyVariable }) => keyVariable));

/** An empty variable is set too, unless it is a model's key. */
function isSet(name: string): boolean {
  return KEY_VARIABLES.has(name) ? Boolean(process.env[name]) : Object.hasOwn(process.env, name);
}

/** The variables of the `.env` in a folder. A program that does not need them must run whatever that file holds. */
export function readEnvFile(folder: string): EnvFile {
  const path = join(folder, ".env");
  if (!isFile(path)) return { env: {} };
  try {
    const bytes = readFileSync(path);
    const decoded = decodeText(bytes);
    const text = typeof decoded === "string" ? decoded : guessText(bytes, decoded);
    if (text.includes("\0")) return { env: {}, fault: `${path} is not text, so it is not loaded.` };
    // Node's own parser, in version 20, joins a line of blanks or without `=` to the next name.
    const entries = Object.entries(parse(text));
    return {
      env: Object.fromEntries(entries.filter(([name]) => !isSet(name))),
      fault: text === decoded ? undefined : `${path} is not UTF-8, so letters outside ASCII may come out wrong.`,
    };
  } catch (error) {
    return { env: {}, fault: `${path} is not loaded: ${describeFileError(error)}.` };
  }
}
