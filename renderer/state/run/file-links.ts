import type { Span } from "../../terminal/links.ts";

/** A place in a file, as a tool printed it. The path may be relative. */
export interface FilePlace {
  readonly path: string;
  readonly line: number;
  readonly column?: number;
}

const EXTENSIONS = "[cm]?[jt]sx?|jsonc?|ya?ml|shapes|md|css|html|vue|svelte|cs|py|sql|sh|toml|txt";
const ENDING = String.raw`\.(?:${EXTENSIONS})`;
const SEPARATORS = String.raw`\s"'\x60()<>[\]:,`;
/** Within brackets, as a stack trace has it, a whole path may hold spaces. */
const BRACKETED = String.raw`(?<=\()(?:/|[A-Za-z]:\\)[^():]{1,400}${ENDING}`;
const PLAIN = String.raw`(?<![^${SEPARATORS}])(?:file://)?(?:/?[A-Za-z]:(?=[\\/]))?[^${SEPARATORS}]{1,400}${ENDING}`;
/** Node's `:3:5`, tsc's `(3,5)`, and Shapewright's `, line 3`. */
const PLACE = new RegExp(
  String.raw`(${BRACKETED}|${PLAIN})(?::|\(|, line )(\d{1,7})(?:[:,](\d{1,7})(?:(?<=,\d+)\))?)?`,
  "g",
);

function pathOf(written: string): string {
  if (!written.startsWith("file://")) return written;
  const path = written.replace(/^file:\/\/(\/(?=[A-Za-z]:))?/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function placeOf([, path = "", line, column]: RegExpMatchArray): FilePlace {
  return { path: pathOf(path), line: Number(line), column: column === undefined ? undefined : Number(column) };
}

/** Splits text into plain spans, and those that name a place in a file. */
export function findFileLinks(text: string, open: (place: FilePlace) => void): Span[] {
  const spans: Span[] = [];
  let done = 0;
  for (const match of text.matchAll(PLACE)) {
    spans.push({ text: text.slice(done, match.index) }, { text: match[0], open: () => open(placeOf(match)) });
    done = match.index + match[0].length;
  }
  return [...spans, { text: text.slice(done) }];
}

/** The first place in a file that a problem's message names. */
export function placeIn(message: string): FilePlace | undefined {
  // At the start, a whole path may hold anything.
  const leading = /^((?:\/|[A-Za-z]:\\).*?)(?::|, line )(\d+)(?::(\d+))?: /.exec(message);
  const match = leading ?? message.matchAll(PLACE).next().value;
  return match && placeOf(match);
}
