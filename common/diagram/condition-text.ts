// What is typed on an arrow between steps: `paid if packet.total > 100 max 3 // a caption`. Every part may be left out.

import type { Connector } from "./model.ts";
import { parseWhen, whenText } from "./when-text.ts";

/** When a connector is taken, and its caption. As a patch it clears what it does not set. */
export type Condition = Pick<Connector, "when" | "if" | "onError" | "errorMatch" | "max" | "maxPer" | "label">;

type Value = string | number | boolean | null;

const NONE: Condition = {
  when: undefined,
  if: undefined,
  onError: undefined,
  errorMatch: undefined,
  max: undefined,
  maxPer: undefined,
  label: undefined,
};

const QUOTED = /"(?:[^"\\]|\\.)*"|(?<!\p{L})'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`/gu;
const CAPTION = /(?<=^|\s)\/\/\s*/;
const LIMIT = /(?:^|\s*[\s,·]\s*)max +([1-9]\d{0,14})( per entry)?$/;
const ERROR_ROUTE = /^on +(?:error|([A-Z][\w$]*|[\w$]*(?:Error|Exception)))(?: +\/(.+)\/)?$/;
const IF = /(?:^|\s*[\s,·]\s*)if(?:\s+|(?=\()|$)/;
const EXPRESSION = /\bpacket[.?[]|[<>]|[!=]=|&&|\|\||^!|\w\(/;
const WORD = /^[\p{L}\p{N}_-]+$/u;

/** The text before and after a pattern's first match outside quotes. */
function split(text: string, pattern: RegExp): [before: string, after: string, match: RegExpExecArray] | undefined {
  const match = pattern.exec(text.replace(QUOTED, (quoted) => "_".repeat(quoted.length)));
  return match ? [text.slice(0, match.index).trim(), text.slice(match.index + match[0].length), match] : undefined;
}

function parseTest(text: string): Condition {
  const failure = ERROR_ROUTE.exec(text);
  if (failure) return { onError: failure[1] ?? true, errorMatch: failure[2] };
  if (/^(else|otherwise)?$/i.test(text)) return {};
  const [values, expression] = split(text, IF) ?? (split(text, EXPRESSION) ? ["", text] : [text, ""]);
  const answer = /^(yes|no)$/i.test(values) ? values.toLowerCase() : values.replace(/^'([^'"\\]*)'$/, '"$1"');
  return { when: parseWhen(answer), if: expression || undefined };
}

export function parseCondition(text: string): Condition {
  const [meant, label] = split(text.trim(), CAPTION) ?? [text.trim()];
  const [test, , limit] = split(meant, LIMIT) ?? [meant];
  return {
    ...NONE,
    ...parseTest(test),
    max: limit && Number(limit[1]),
    maxPer: limit?.[2] ? "entry" : undefined,
    label: label || undefined,
  };
}

/** A value as it is typed. Text is in quotes unless it is one word that could be nothing else. */
export function valueText(value: Value): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  const isPlain = typeof value !== "string" || (WORD.test(value) && parseTest(value).when === value && value !== "max");
  return isPlain ? whenText(value) : JSON.stringify(value);
}

export function conditionText({ when, if: test, onError, errorMatch, max, maxPer, label }: Condition): string {
  const parts = [
    ...(onError
      ? [`on ${onError === true ? "error" : onError}`, errorMatch !== undefined && `/${errorMatch}/`]
      : [when !== undefined && [when].flat().map(valueText).join(", "), test !== undefined && `if ${test}`]),
    max !== undefined && `max ${max}${maxPer === "entry" ? " per entry" : ""}`,
    label && `// ${label}`,
  ];
  return parts.filter(Boolean).join(" ");
}
