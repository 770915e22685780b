// Finds what is worth showing of some code. It reads by patterns, as a wrong guess costs only a poorer preview.

export interface Gist {
  /** The first paragraph of the comment above the function. */
  readonly summary: string;
  readonly lines: readonly string[];
}

const FUNCTION_HEAD =
  /^(?:export (?:default )?(?:async )?(?:function\b[^(\n]*|(?:const \w+[^=\n]*= *(?:async )?)?)|[ \t]*public [^=\n({]*)\(/gm;
/** Brackets, and the strings and comments in which they do not count. */
const BRACKET = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`|[(){}]/g;
/** What wraps C# and says nothing. */
const WRAPPING = /^(namespace [\w.]+;?|\s*[{}])$/;
const IMPORT = /^(import .*["'];?|using [\w.]+;)$/;

/** Where the bracket closes that opens at the start of a text. */
function closingOf(text: string): number {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(BRACKET)) {
    if (token === "(" || token === "{") depth++;
    else if ((token === ")" || token === "}") && --depth === 0) return index;
  }
  return text.length;
}

/** A function's statements, given the text from its parameters on. */
function bodyOf(text: string): string | undefined {
  let rest = text.slice(closingOf(text) + 1);
  for (let found = /[{]|=>\s*/.exec(rest); found; found = /[{]|=>\s*/.exec(rest)) {
    const [before, from] = [rest.slice(0, found.index), rest.slice(found.index)];
    if (found[0] !== "{" && from[found[0].length] !== "{") return from.slice(found[0].length).split(/;\n/)[0];
    const block = from.slice(from.indexOf("{"));
    const end = closingOf(block);
    // A brace within the return type opens no body.
    if (found[0] !== "{" || !/[:<|&,]\s*$/.test(before)) return block.slice(1, end);
    rest = block.slice(end + 1);
  }
  return undefined;
}

/** The comment with which a text ends, as prose. */
function commentAtEnd(text: string): string {
  const lines = text.trimEnd().split("\n");
  const isBlock = lines.at(-1)?.endsWith("*/") === true;
  const first = isBlock
    ? lines.findLastIndex((line) => line.includes("/*"))
    : lines.findLastIndex((line) => !/^\s*\/\//.test(line)) + 1;
  const prose = lines
    .slice(first)
    .map((line) => line.replace(/^\s*(\/\*+|\/\/+|\*(?!\/))|\*\/$|<\/?summary>/g, "").trim());
  const [paragraph = ""] = prose
    .join("\n")
    .trim()
    .split(/\n\n|^@/m);
  return paragraph.replaceAll("\n", " ").trim();
}

function linesOf(code: string): string[] {
  const lines = code
    .replaceAll("\t", "  ")
    .split("\n")
    .filter((line) => line.trim() !== "");
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent));
}

/** A step's docstring and body, and of other Python all but the imports. */
export function pythonGist(code: string, isStep: boolean): Gist {
  const heads = [...code.matchAll(/^(?:async )?def [^_](?:.|\n[ \t)])*?\)(?: *->.*?)?:(?: *#.*)?\n/gm)];
  const head = isStep && heads.length === 1 ? heads[0] : undefined;
  const rest = head ? (code.slice(head.index + head[0].length).split(/^(?=\S)/m)[0] ?? "") : code;
  const [docstring = "", , text = ""] = /^\s*("""|''')(.*?)\1/s.exec(rest) ?? [];
  const lines = linesOf(rest.slice(docstring.length)).filter((line) => !/^(from \S+ )?import /.test(line));
  return { summary: (text.trim().split(/\n\s*\n/)[0] ?? "").replace(/\s+/g, " "), lines };
}

export function plainGist(text: string): Gist {
  return { summary: "", lines: linesOf(text) };
}

/** The comment and body of a step's function, or of a function that is all of its shape. Of other code, all but the imports. */
export function gistOf(code: string, isStep: boolean): Gist {
  const own = linesOf(code).filter((line) => !IMPORT.test(line));
  const isWrapped = /^namespace [\w.]+;?$/.test(own[0] ?? "");
  const telling = isWrapped ? linesOf(own.filter((line) => !WRAPPING.test(line)).join("\n")) : own;
  const heads = [...code.matchAll(FUNCTION_HEAD)];
  const head = heads.length === 1 ? heads[0] : heads.find(([text]) => text.startsWith("export default"));
  const isAlone = own.filter((line) => /^\w/.test(line)).length === 1;
  const body = head && (isStep || isAlone) ? bodyOf(code.slice(head.index + head[0].length - 1)) : undefined;
  if (head && body !== undefined) return { summary: commentAtEnd(code.slice(0, head.index)), lines: linesOf(body) };
  return { summary: "", lines: telling.length > 0 ? telling : linesOf(code) };
}
