import { titleOf } from "../base/text.ts";
import { type Condition, parseCondition, valueText } from "../diagram/condition-text.ts";
import { stepConnectors } from "../diagram/flow.ts";
import type { Connector } from "../diagram/model.ts";
import { valuesOf } from "../diagram/steps/routes.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { answersYesOrNo, whoAnswers } from "../kinds/traits.ts";

export type Results = readonly (string | number | boolean | null)[];

/** Something that can be typed on an arrow. */
export interface ConditionChoice {
  readonly text: string;
  /** What a list shows in place of the text. */
  readonly title?: string;
  /** What it means, in a few words. */
  readonly detail: string;
  /** It is only the start of a condition. */
  readonly isUnfinished?: boolean;
}

function meaningOf({ when, if: test, onError, max, label }: Condition): string {
  if (onError) return onError === true ? "when the step throws" : "when it throws that";
  if (test !== undefined) return "when that holds";
  if (when !== undefined) return typeof when === "boolean" ? `when it returns ${when}` : "when it returns that";
  if (max !== undefined) return "at most so many times";
  return label === undefined ? "no condition" : "only a caption";
}

/** The usual conditions for a connector: what its step returns, with the values that have no route yet first. */
export function usualConditions(store: DiagramStore, connector: Connector, results: Results): ConditionChoice[] {
  const step = store.shape(String(connector.from));
  const others = stepConnectors(store, step.id, "from").filter(({ id }) => id !== connector.id);
  const known = results.length > 0 ? results : answersYesOrNo(step) ? [true, false] : [];
  const values = known
    .map((value) => ({ value, rival: others.find((other) => valuesOf(other).includes(value)) }))
    .sort(
      (a, b) =>
        Number(Boolean(a.rival)) - Number(Boolean(b.rival)) || Number(b.value === true) - Number(a.value === true),
    );
  return [
    ...values.map(({ value, rival }) => ({
      text: valueText(value),
      detail: rival ? `already leads to ${titleOf(store.shape(String(rival.to)))}` : meaningOf({ when: value }),
    })),
    { text: "else", detail: "when no other arrow is taken" },
    { text: "on error", detail: meaningOf({ onError: true }) },
  ];
}

const RETURNS_VALUE = /\breturn\s*[^\s;}]|=>\s*[^\s{]/;

/** Whether there is any sign that a connector's step returns something to choose by. */
export function mayAnswer(store: DiagramStore, { from }: Connector): boolean {
  const step = store.shape(String(from));
  if (answersYesOrNo(step) || whoAnswers(step) || RETURNS_VALUE.test(step.code ?? "")) return true;
  return stepConnectors(store, step.id, "from").some(({ when }) => when !== undefined);
}

/** Whether a text could as well be a caption as a value. */
function isWords(text: string): boolean {
  const { when, ...others } = parseCondition(text);
  const isText = when !== undefined && [when].flat().some((value) => typeof value === "string");
  return isText && !text.startsWith('"') && Object.values(others).every((part) => part === undefined);
}

/** Words after a step that returns nothing are a caption. */
export function asMeant(text: string, takesValues: boolean): string {
  return !takesValues && isWords(text.trim()) ? `// ${text.trim()}` : text;
}

const BEGINNINGS: readonly ConditionChoice[] = [
  { text: "if packet.", title: "if …", detail: "when an expression holds", isUnfinished: true },
  { text: "max ", title: "max …", detail: "at most so many times", isUnfinished: true },
  { text: "// ", title: "// …", detail: "only a caption", isUnfinished: true },
];

/** The path that is being typed at the end of a text, up to its last dot. */
export function openPathIn(text: string): string | undefined {
  return /\b(packet(?:\??\.[\p{ID_Continue}$]+)*\??\.)[\p{ID_Continue}$]*$/u.exec(text)?.[1];
}

/** What to offer for some typed text. The first is what Enter takes. `fields` are those of its open path. */
export function completeCondition(
  typed: string,
  usual: readonly ConditionChoice[],
  fields: readonly string[],
  takesValues = true,
): ConditionChoice[] {
  const text = typed.trim();
  if (text === "") return [{ text, title: "none", detail: "no condition" }, ...usual, ...BEGINNINGS];
  const condition = parseCondition(text);
  const asTyped = { text, detail: meaningOf(condition) };
  if (openPathIn(typed) !== undefined) {
    const stem = typed.slice(0, typed.lastIndexOf(".") + 1);
    const paths = fields.map((field) => ({ text: stem + field, title: field, detail: "field", isUnfinished: true }));
    const begun = paths.filter((path) => path.text.startsWith(typed) && path.text !== typed);
    return paths.some((path) => path.text === typed) ? [asTyped, ...begun] : [...begun, asTyped];
  }
  const bare = (choice: ConditionChoice): string => choice.text.replace(/^"|"$/g, "").toLowerCase();
  const wanted = bare(asTyped);
  const exact = usual
    .filter((choice) => bare(choice) === wanted)
    .sort((a, b) => Number(b.text === text) - Number(a.text === text));
  // 3 is a number of its own, and not the start of 30.
  const begun = [...usual, ...BEGINNINGS].filter(
    (choice) => typeof condition.when !== "number" && bare(choice).startsWith(wanted) && !exact.includes(choice),
  );
  const caption = isWords(text) ? [{ text: `// ${text}`, detail: "only a caption" }] : [];
  const literal = exact.length > 0 ? [] : [asTyped];
  return [...exact, ...begun, ...(takesValues ? [...literal, ...caption] : [...caption, ...literal])];
}
