import { buffer as readAll } from "node:stream/consumers";
import { encodingOf } from "../../common/base/text.ts";
import { FileError } from "../platform/file-error.ts";
import { UsageError } from "../platform/usage-error.ts";
import { readText } from "../workspace/diagram-file.ts";

/** An argument's text, or that of the `@file` or the standard input (`-`) that it names, with where it came from. */
export async function argumentText(given: string): Promise<{ text: string; place?: string }> {
  try {
    if (given.startsWith("@")) return { text: (await readText(given.slice(1))).text, place: given.slice(1) };
  } catch (error) {
    throw error instanceof FileError ? new UsageError(error.message) : error;
  }
  if (given !== "-") return { text: given };
  const bytes = await readAll(process.stdin);
  return { text: new TextDecoder(encodingOf(bytes)).decode(bytes), place: "standard input" };
}
