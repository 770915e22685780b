// What counts as an answer to an approval, wherever it comes from.

export type Question = Omit<ApprovalRequest, "signal">;

/** An answer as it is sent over HTTP. */
export interface SentAnswer {
  readonly id: number;
  readonly approved: boolean;
  readonly answer?: string | undefined;
}

/** Why a question cannot take an answer, if it cannot. Any question may be declined, with `false`. */
export function misfitOf({ wants, choices }: Question, answer: unknown): string | undefined {
  if (answer === false) return undefined;
  if (choices)
    return choices.some((choice) => choice === answer)
      ? undefined
      : `must be one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`;
  if (wants) return typeof answer === "string" ? undefined : "must be text";
  return answer === true ? undefined : "must be left out, since the question takes yes or no";
}

export function answerIn({ approved, answer }: SentAnswer): boolean | string {
  return approved && (answer ?? true);
}
