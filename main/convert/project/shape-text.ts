import type { Source } from "../../compiler/typescript/outside/reader.ts";
import type { ComputedRequest } from "../../compiler/typescript/outside/sites.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { applyEdits, type Edit } from "../../compiler/typescript/syntax/tree.ts";
import { relativeSpecifier } from "./resolve.ts";

/** After the code's own leading imports, and after the lines that must come first. */
function placeForImports(code: string): number {
  const { program, comments } = parseModule(code);
  const firstOther = program.body.find(({ type }) => type !== "ImportDeclaration")?.start ?? code.length;
  const pragmas = comments.filter(({ value }) => /^(\/\s*<reference|\s*@ts-nocheck)/.test(value));
  const leading = [program.hashbang ?? [], pragmas, program.body].flat().filter(({ start }) => start < firstOther);
  return Math.max(0, ...leading.map(({ end }) => end));
}

/** A module as a person would write it, with its imports at the top. `edits` count within the code of `source`. */
export function shapeText(body: string, imports: string, source?: Source, edits: readonly Edit[] = []): string {
  const offset = source?.code.indexOf(body) ?? 0;
  const moved = edits.map((edit) => ({ ...edit, start: edit.start - offset, end: edit.end - offset }));
  const start = imports ? placeForImports(body) : 0;
  if (imports) moved.push({ start, end: start, text: `\n${imports}\n` });
  return applyEdits(body, moved).trim() || "export {};";
}

/** Makes the literal start of a computed name lead from `folder` to what it `meant`. */
export function prefixEdit(
  request: ComputedRequest,
  { code }: Source,
  folder: string,
  meant: string,
): Edit | undefined {
  const start = code.indexOf(request.prefix, code.indexOf("(", request.start));
  if (start < 0 || start > request.end) return undefined;
  const text = relativeSpecifier(folder, `${meant}x`)
    .slice(0, -1)
    .replace(/["'`$\\]/g, "\\$&");
  return { start, end: start + request.prefix.length, text };
}
