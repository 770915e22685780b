import type { Diagnostic } from "../../../common/base/diagnostic.ts";

/** Diagnostics name fields as a file spells them. In the app they go by their labels in Properties. */
const FIELD_LABELS = new Map(
  Object.entries({
    "start: true": "First step",
    when: "When",
    if: "If",
    max: "At most",
    maxPer: "Counted per",
    onError: "On error",
    errorMatch: "Message",
    retry: "Attempts",
    timeoutMs: "Timeout",
    forEach: "For each",
    into: "Result into",
    workflow: "Calls",
    packet: "Packet type",
    source: "From file",
    model: "Model",
    baseUrl: "Address",
    schema: "Schema",
  }),
);

export interface TextPart {
  readonly type: "plain" | "code" | "field";
  readonly text: string;
}

/** A diagnostic's message or help, split at its backticks. A compiler's own words are left as they are. */
export function partsOf({ code, shape, connector }: Diagnostic, text: string): TextPart[] {
  if (/^[A-Z]+\d+$/.test(code)) return [{ type: "plain", text }];
  const hasProperties = shape !== undefined || connector !== undefined;
  return text.split(/`([^`]+)`/).map((part, index) => {
    if (index % 2 === 0) return { type: "plain", text: part };
    const label = hasProperties && FIELD_LABELS.get(part);
    return label ? { type: "field", text: label } : { type: "code", text: part };
  });
}

/** The message and the help, for where nothing can be styled. */
export function plainTextOf(problem: Diagnostic): string {
  const plain = (text: string): string =>
    partsOf(problem, text)
      .map((part) => (part.type === "plain" ? part.text : `"${part.text}"`))
      .join("");
  return [problem.message, problem.help].flatMap((text) => (text ? plain(text) : [])).join("\n");
}
