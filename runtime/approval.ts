// Finds someone to answer an approval step.
import { createInterface } from "node:readline/promises";

type Approver = NonNullable<ExecuteOptions["approve"]>;

// Each assembly bundles a copy of this file, and they share one terminal.
const APPROVER = Symbol.for("shapewright.approver");
const TURN = Symbol.for("shapewright.terminal-turn");
const shared = globalThis as { [APPROVER]?: Approver; [TURN]?: Promise<unknown> };

export class NoApproverError extends Error {
  override readonly name = "NoApproverError";
}

async function prompt({ step, message, signal }: ApprovalRequest): Promise<boolean> {
  signal.throwIfAborted();
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<never>((_, reject) => {
    terminal.once("close", () => reject(new NoApproverError(`The input ended before step "${step}" got its answer.`)));
  });
  // Readline would take Ctrl+C for itself.
  terminal.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  // A packet's text must not reach the terminal as escape sequences.
  process.stderr.write(`${`${step}: ${message}`.replace(/[^\P{Cc}\n\t]/gu, "\ufffd")}\n`);
  try {
    while (true) {
      const answer = (await Promise.race([terminal.question("Approve? [y/n] ", { signal }), closed])).trim();
      if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
    }
  } finally {
    terminal.close();
  }
}

/** One question at a time, however many runs are waiting. */
function askInTerminal(request: ApprovalRequest): Promise<boolean> {
  const answer = (shared[TURN] ?? Promise.resolve()).then(() => prompt(request));
  shared[TURN] = answer.catch(() => undefined);
  return answer;
}

/** Asks the caller of `Execute`, else the app that started the program, else the terminal. */
export async function askApproval(options: ExecuteOptions | undefined, request: ApprovalRequest): Promise<boolean> {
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
    return (await Promise.race([aborted, approve(request)])) === true;
  } finally {
    signal.removeEventListener("abort", giveUp);
  }
}
