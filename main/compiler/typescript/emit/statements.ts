import type { LineOrigin, Quote } from "../names/module.ts";

/** Generated text, in which the parts that were copied from the diagram stay known. */
export type Code = readonly (string | Omit<Quote, "start">)[];

export function code(fixed: TemplateStringsArray, ...parts: readonly (string | number | Code)[]): Code {
  return fixed.flatMap((text, index) => {
    const part = parts[index] ?? [];
    return [text, ...(typeof part === "object" ? part : [String(part)])];
  });
}

export function joined(parts: readonly Code[], separator: string): Code {
  return parts.flatMap((part, index) => (index > 0 ? [separator, ...part] : part));
}

export function textOf(parts: Code): string {
  return parts.map((part) => (typeof part === "string" ? part : part.text)).join("");
}

export interface Condition {
  readonly holds: Code;
  readonly fails: Code;
  readonly origin?: LineOrigin;
}

export function negated({ holds, fails, origin }: Condition): Condition {
  return { holds: fails, fails: holds, origin };
}

/** A place that a jump can lead to: the end of a block, the top of a loop, or the end of the function. */
export interface Label {
  readonly kind: "block" | "loop" | "finish";
  /** For `finish`, the statement that does it. */
  readonly name: string;
}

export type Statement =
  | { readonly type: "line"; readonly code: Code; readonly origin?: LineOrigin }
  | { readonly type: "nest"; readonly open: Code; readonly body: Statement[]; readonly close: string }
  | { readonly type: "if"; readonly condition: Condition; readonly body: Statement[]; readonly otherwise: Statement[] }
  | { readonly type: "try"; readonly body: Statement[]; readonly name: string; readonly handler: Statement[] }
  | { readonly type: "block"; readonly label: Label; readonly body: Statement[] }
  | { readonly type: "loop"; readonly label: Label; readonly body: Statement[]; readonly exits?: readonly Label[] }
  | { readonly type: "jump"; readonly label: Label };

export function line(text: Code | string, origin?: LineOrigin): Statement {
  return { type: "line", code: code`${text}`, origin };
}

export function nest(open: Code | string, body: Statement[], close: string): Statement {
  return { type: "nest", open: code`${open}`, body, close };
}

export function guarded(condition: Condition, body: Statement[]): Statement {
  return { type: "if", condition, body, otherwise: [] };
}
