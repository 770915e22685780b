import { isIdentifier } from "../../../../common/base/names.ts";
import type { Quote } from "../names/module.ts";
import { parseModule } from "../syntax/analyze.ts";
import type { Code } from "./statements.ts";

function parsesAsOne(source: string): boolean {
  const { program, errors, comments } = parseModule(source);
  return errors.length === 0 && comments.length === 0 && program.body.length === 1;
}

export function isType(text: string): boolean {
  return parsesAsOne(`type Packet = ${text};`) && !/[\n\r\u2028\u2029]|;\s*$/.test(text);
}

/** The text on one line, if it is exactly one expression. Two kinds of bracket show up text that would close one. */
export function asExpression(raw: string): string | undefined {
  const text = raw.includes("`") ? raw.trim() : raw.trim().replace(/\s*[\n\r]\s*/g, " ");
  if (/[\n\r\u2028\u2029]/.test(text) || !parsesAsOne(`(${text});`) || !parsesAsOne(`[${text}];`)) return undefined;
  const [statement] = parseModule(`(${text});`).program.body;
  return statement?.type === "ExpressionStatement" && statement.expression.type !== "SequenceExpression"
    ? text
    : undefined;
}

/** A value as source text, on one line. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

export function regexLiteral(source: string): string | undefined {
  try {
    return String(new RegExp(source));
  } catch {
    return undefined;
  }
}

/** `total`, or a path such as `order.total`, as a field of the packet. */
export function packetField(name: string, quote: Omit<Quote, "start" | "text">): Code {
  const text = name.replace(/^packet\./, "");
  const isPath = text.split(".").every((part) => isIdentifier(`_${part}`) && /^\D/.test(part));
  return isPath ? ["packet.", { ...quote, text }] : [`packet[${literal(text)}]`];
}
