/// <reference path="../../../runtime/workflow.d.ts" />
import type { PendingApproval } from "../../../common/protocol/run.ts";
import type { ApprovalAnswer, ApprovalQuestion } from "../watching.ts";

/** Has the app answer approval steps, one at a time, in the order in which they ask. */
export function askTheApp(): void {
  const waiting = new Map<number, { approval: PendingApproval; resolve(approved: boolean): void }>();
  let count = 0;
  const onAnswer = ({ id, approved }: ApprovalAnswer): void => waiting.get(id)?.resolve(approved);
  const update = (): void => {
    const [first] = waiting.values();
    process.send?.({ approval: first?.approval ?? null } satisfies ApprovalQuestion);
    // A listener keeps the process alive, so there is one only while an answer is awaited.
    process.off("message", onAnswer);
    if (first) process.on("message", onAnswer);
  };
  const approve = ({ step, message, signal }: ApprovalRequest): Promise<boolean> =>
    new Promise((answer) => {
      const id = ++count;
      const withdraw = (): void => resolve(false);
      const resolve = (approved: boolean): void => {
        signal.removeEventListener("abort", withdraw);
        waiting.delete(id);
        update();
        answer(approved);
      };
      signal.addEventListener("abort", withdraw);
      waiting.set(id, { approval: { id, step, message }, resolve });
      update();
    });
  Object.defineProperty(globalThis, Symbol.for("shapewright.approver"), { value: approve });
}
