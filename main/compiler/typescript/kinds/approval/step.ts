import { titleOf } from "../../../../../common/base/text.ts";
import { approval } from "../../../../../common/kinds/approval/kind.ts";
import { literal } from "../../emit/fields.ts";
import type { Code } from "../../emit/statements.ts";
import { code } from "../../emit/statements.ts";
import { templateCode } from "../../emit/template-code.ts";
import { defineStep } from "../action.ts";

export const approvalStep = defineStep(approval, (shape, { filledFields, wantsResults }) => {
  const { answer, choices } = shape;
  const isYesOrNo = !choices && answer !== "text";
  const results = isYesOrNo ? [false, true] : (choices ?? []);
  return {
    waits: true,
    readsError: true,
    keepsOwnJournal: true,
    results: wantsResults ? results.map((result) => JSON.stringify(result)) : [],
    call(scope): Code {
      const title = literal(titleOf(shape));
      const message = shape.code?.trim() ? templateCode(shape, "code", "message", scope, filledFields) : title;
      const ask = scope.helper("approval", isYesOrNo ? "askApproval" : "askForAnswer");
      return code`${ask}(${scope.local("options")}, {\n  step: ${title},\n  message: ${message},\n  signal: ${scope.local("step")}.signal,\n}${choices ? `, ${literal(choices)}` : ""})`;
    },
  };
});
