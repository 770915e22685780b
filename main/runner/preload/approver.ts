/// <reference path="../../../runtime/workflow.d.ts" />
import { REPLIES } from "../../platform/watched-program.ts";
import { ask } from "./channel.ts";

/** Has the app answer approval steps. */
export function askTheApp(): void {
  const approve = async ({ signal, ...question }: ApprovalRequest): Promise<boolean> =>
    (await ask({ type: "approval", question }, signal)) === REPLIES.approved;
  Object.defineProperty(globalThis, Symbol.for("shapewright.approver"), { value: approve });
}
