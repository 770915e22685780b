import { encodingOf } from "../base/text.ts";

// Node and browsers both have it, and this folder has the types of neither.
declare const TextDecoder: new (
  encoding: string,
  options?: { fatal: boolean },
) => { decode(bytes?: Uint8Array, options?: { stream: boolean }): string };

/** Why bytes are not text for certain. */
export interface EncodingFault {
  readonly cause: "code-page" | "cut-short" | "damaged";
  readonly line: number;
  readonly message: string;
}

/** Past this, a file is not offered as text to repair. */
export const LARGEST_REPAIR = 16 * 1024 * 1024;

const MESSAGES: Readonly<Record<EncodingFault["cause"], string>> = {
  "code-page": "This line is not UTF-8; it may be in a legacy code page. Save the file as UTF-8.",
  "cut-short": "The file ends in the middle of a character. It may have been cut short.",
  damaged: "This line is not valid UTF-16. The file may be damaged.",
};

/** With `stream`, the bytes may stop within a character. */
function strictly(bytes: Uint8Array, encoding: string, stream = false): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream });
  } catch {
    return undefined;
  }
}

function asCodePage(bytes: Uint8Array, encoding = "windows-1252"): string | undefined {
  // Unless it streams, Node 20 takes Windows-1252 for Latin-1, and loses € and curly quotes.
  return strictly(bytes, encoding, true);
}

/** XML names its own code page, so that one is no guess. */
function asDeclared(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^<\?xml[^>]* encoding=["']((?!utf)[\w-]+)/i.exec(head)?.[1];
  return declared === undefined ? undefined : asCodePage(bytes, declared);
}

function faultIn(bytes: Uint8Array, encoding: string): EncodingFault {
  let [good, bad] = [0, bytes.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (strictly(bytes.subarray(0, middle), encoding, true) === undefined) bad = middle;
    else good = middle;
  }
  const before = strictly(bytes.subarray(0, good), encoding, true) ?? "";
  let line = 1;
  for (const lineBreak = /\r\n?|\n/g; lineBreak.test(before); ) line++;
  // A last byte alone may as well be a letter of a code page, unless the rest is plainly UTF-8.
  const isCut = good === bytes.length && (encoding !== "utf-8" || before.length + 1 < good);
  const cause = isCut ? "cut-short" : encoding === "utf-8" ? "code-page" : "damaged";
  return { cause, line, message: MESSAGES[cause] };
}

/** A file's bytes as text, from UTF-8 or UTF-16. Nothing is guessed. */
export function decodeText(bytes: Uint8Array): string | EncodingFault {
  const encoding = encodingOf(bytes);
  return strictly(bytes, encoding) ?? asDeclared(bytes) ?? faultIn(bytes, encoding);
}

/** The likeliest text of bytes that have a fault, for a person to check. */
export function guessText(bytes: Uint8Array, { cause }: EncodingFault): string {
  if (cause !== "code-page") return new TextDecoder(encodingOf(bytes)).decode(bytes);
  // Line by line, because an old editor may have added to a file that was UTF-8.
  const lenient = new TextDecoder("utf-8");
  const lines: string[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const text = lenient.decode(line);
    const hasMark = line[0] === 0xef && line[1] === 0xbb && line[2] === 0xbf;
    lines.push(text.includes("\ufffd") ? (asCodePage(line.subarray(hasMark ? 3 : 0)) ?? text) : text);
    start = end;
  }
  return lines.join("");
}
