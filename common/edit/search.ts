import { compareText, type Diagram, labelOf } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { updateShape } from "./shapes.ts";

export interface Query {
  readonly text: string;
  readonly matchCase: boolean;
  readonly wholeWord: boolean;
  readonly regex: boolean;
}

export interface Match {
  readonly shape: string;
  readonly start: number;
  readonly end: number;
}

/** Throws a `SyntaxError` for a regular expression that is not one. */
function patternOf({ text, matchCase, wholeWord, regex }: Query): RegExp {
  const source = regex ? text : text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const inWord = "[\\w$\\u00c0-\\u1fff]";
  return new RegExp(wholeWord ? `(?<!${inWord})(?:${source})(?!${inWord})` : source, matchCase ? "gm" : "gim");
}

/** The first `most` matches in all code, by the label of their shape. */
export function findInCode(diagram: Pick<Diagram, "shapes">, query: Query, most: number): Match[] {
  if (query.text === "") return [];
  const pattern = patternOf(query);
  const matches: Match[] = [];
  const shapes = [...diagram.shapes.values()].filter(({ code }) => code !== undefined && code.search(pattern) >= 0);
  for (const { id, code = "" } of shapes.sort((a, b) => compareText(labelOf(a), labelOf(b)))) {
    for (const { 0: found, index } of code.matchAll(pattern)) {
      if (matches.push({ shape: id, start: index, end: index + found.length }) >= most) return matches;
    }
  }
  return matches;
}

/** Replaces every match, or `only` that one. `$1` has its meaning only for a regular expression. */
export function replaceInCode(store: DiagramStore, query: Query, replacement: string, only?: Match): void {
  if (query.text === "") return;
  const everywhere = patternOf(query);
  const pattern = only
    ? Object.assign(new RegExp(everywhere, everywhere.flags.replace("g", "y")), { lastIndex: only.start })
    : everywhere;
  const text = query.regex ? replacement : replacement.replaceAll("$", "$$$$");
  for (const { id, code } of only ? [store.shape(only.shape)] : store.shapes.values()) {
    const replaced = code?.replace(pattern, text);
    if (replaced !== code) updateShape(store, id, { code: replaced });
  }
}
