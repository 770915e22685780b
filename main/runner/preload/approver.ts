/// <reference path="../../../runtime/workflow.d.ts" />
import { ask } from "./channel.ts";

/** Has the app answer approval steps. */
export function askTheApp(): void {
  const approve = async ({ signal, ...question }: ApprovalRequest): Promise<boolean | string> =>
    JSON.parse((await ask({ type: "approval", question }, signal)) || "false");
  Object.defineProperty(globalThis, Symbol.for("shapewright.approver"), { value: approve });
}
