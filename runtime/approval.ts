// Finds someone to answer an approval step.
import { createInterface } from "node:readline/promises";
import { misfitOf } from "./answers.ts";

type Approver = NonNullable<ExecuteOptions["approve"]>;

// Each assembly bundles a copy of this file, and they share one terminal.
const APPROVER = Symbol.for("shapewright.approver");
const TURN = Symbol.for("shapewright.terminal-turn");
const shared = globalThis as { [APPROVER]?: Approver; [TURN]?: Promise<unknown> };

export class NoApproverError extends Error {
  override readonly name = "NoApproverError";
}

/** The person who was asked for text or a choice gave none. */
export class DeclinedError extends Error {
  override readonly name = "DeclinedError";
}

const INVITATIONS = { text: "Answer, or - to decline: ", choice: "Choose, or - to decline: " };

/** What a typed line answers, if anything. A choice goes by its text before it goes by its number. */
function answerTyped({ wants, choices }: ApprovalRequest, line: string): boolean | string | undefined {
  if (!wants) return /^(y|yes|n|no)$/i.test(line) ? /^y/i.test(line) : undefined;
  if (choices?.includes(line)) return line;
  if (line === "-") return false;
  return choices ? choices[Number(line) - 1] : line || undefined;
}

async function prompt(request: ApprovalRequest): Promise<boolean | string> {
  const { step, message, wants, choices = [], signal } = request;
  signal.throwIfAborted();
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<never>((_, reject) => {
    terminal.once("close", () => reject(new NoApproverError(`The input ended before step "${step}" got its answer.`)));
  });
  // Readline would take Ctrl+C for itself.
  terminal.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  // A packet's text must not reach the terminal as escape sequences.
  const lines = [`${step}: ${message}`, ...choices.map((choice, index) => `  ${index + 1}. ${choice}`)];
  process.stderr.write(`${lines.join("\n").replace(/[^\P{Cc}\n\t]/gu, "\ufffd")}\n`);
  try {
    while (true) {
      const typed = terminal.question(wants ? INVITATIONS[wants] : "Approve? [y/n] ", { signal });
      const answer = answerTyped(request, (await Promise.race([typed, closed])).trim());
      if (answer !== undefined) return answer;
    }
  } finally {
    terminal.close();
  }
}

/** One question at a time, however many runs are waiting. */
function askInTerminal(request: ApprovalRequest): Promise<boolean | string> {
  const answer = (shared[TURN] ?? Promise.resolve()).then(() => prompt(request));
  shared[TURN] = answer.catch(() => undefined);
  return answer;
}

/** Asks the caller of `Execute`, else the app that started the program, else the terminal. */
async function ask(options: ExecuteOptions | undefined, request: ApprovalRequest): Promise<unknown> {
  const { step, signal } = request;
  const approve = options?.approve ?? shared[APPROVER] ?? (process.stdin.isTTY ? askInTerminal : undefined);
  if (!approve)
    throw new NoApproverError(
      `Step "${step}" needs an approval, and there is no one to ask. Run it in the app or in a terminal, or call Execute(packet, { approve }).`,
    );
  signal.throwIfAborted();
  let giveUp = (): void => undefined;
  const aborted = new Promise<never>((_, reject) => {
    giveUp = () => reject(signal.reason);
    signal.addEventListener("abort", giveUp);
  });
  try {
    return await Promise.race([aborted, approve(request)]);
  } finally {
    signal.removeEventListener("abort", giveUp);
  }
}

export async function askApproval(options: ExecuteOptions | undefined, request: ApprovalRequest): Promise<boolean> {
  return (await ask(options, request)) === true;
}

/** Asks for one of `choices`, or without them for any text. */
export async function askForAnswer<const Answer extends string = string>(
  options: ExecuteOptions | undefined,
  given: ApprovalRequest,
  choices?: readonly Answer[],
): Promise<NoInfer<Answer>> {
  const request: ApprovalRequest = choices ? { ...given, wants: "choice", choices } : { ...given, wants: "text" };
  const answer = await ask(options, request);
  if (answer === false) throw new DeclinedError(`Step "${request.step}" was declined an answer.`);
  const misfit = misfitOf(request, answer);
  if (misfit) throw new TypeError(`The answer to step "${request.step}" ${misfit}.`);
  return answer as Answer;
}
