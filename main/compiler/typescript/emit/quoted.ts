// The user's expressions in generated code, with the few changes that they need there.

import type { Node } from "oxc-parser";
import type { Quote } from "../names/module.ts";
import { parseModule, type Span } from "../syntax/analyze.ts";
import { freeNames } from "../syntax/free-names.ts";
import { type Edit, walk } from "../syntax/tree.ts";
import type { Code } from "./statements.ts";

/** An expression with edits, in parts that each know where they stood. */
export function quoted(whole: string, place: Omit<Quote, "start" | "text">, edits: readonly Edit[]): Code {
  if (edits.length === 0) return [{ ...place, text: whole }];
  const parts: Code[number][] = [];
  let done = 0;
  const copyTo = (end: number): void => {
    if (end > done) parts.push({ ...place, text: whole.slice(done, end), within: { whole, offset: done } });
  };
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    copyTo(start);
    parts.push({ ...place, text, isAdded: true });
    done = end;
  }
  copyTo(whole.length);
  return parts;
}

/** Visits each place at which an expression uses a name from outside it, alone or with fields after it. */
export function visitFree(
  whole: string,
  name: string,
  visit: (span: Span, parent?: Node) => void,
  withFields = false,
): void {
  if (!whole.includes(name)) return;
  const { program } = parseModule(`[${whole}]`);
  const free = new Set(freeNames(program).flatMap((use) => (use.name === name ? use.start : [])));
  walk(program, (node, parent) => {
    if (node.type === (withFields ? "MemberExpression" : "Identifier") && free.has(node.start))
      visit({ start: node.start - 1, end: node.end - 1 }, parent);
  });
}

/** Puts `!` after the filled fields. TypeScript forgets them wherever the code is in a function, as under `retry`. */
export function assertFilled(whole: string, filled: ReadonlySet<string> = new Set()): Edit[] {
  const edits: Edit[] = [];
  const assert = ({ start, end }: Span, parent?: Node): void => {
    const isAsserted = parent?.type === "TSNonNullExpression" || /^\s*(\?\?|\|\|)/.test(whole.slice(end));
    if (!isAsserted && filled.has(whole.slice(start + "packet.".length, end)))
      edits.push({ start: end, end, text: "!" });
  };
  if (filled.size > 0) visitFree(whole, "packet", assert, true);
  return edits;
}
