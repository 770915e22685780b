import { workflowName } from "../../../../../common/diagram/meaning.ts";
import type { StepShape } from "../../../../../common/kinds/shape.ts";
import { workflow } from "../../../../../common/kinds/workflow/kind.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code } from "../../emit/statements.ts";
import { type Action, defineStep } from "../action.ts";

/** Runs a workflow, which the code knows as `name`, on the step's packet or on the one that `packet` builds. */
export function runWorkflow(
  { timeoutMs, forEach }: StepShape,
  name: Code,
  runs: Action["runs"],
  packet: (scope: FileScope) => Code = () => ["packet"],
): Action {
  return {
    runs,
    keepsOwnJournal: true,
    call(scope, inBranch): Code {
      const hasOwnSignal = inBranch || timeoutMs !== undefined || forEach !== undefined;
      const options = hasOwnSignal
        ? `{ ...${scope.local("options")}, signal: ${scope.local("step")}.signal }`
        : scope.local("options");
      return code`${name}.Execute(${packet(scope)}, ${options})`;
    },
  };
}

export const workflowStep = defineStep(workflow, (shape, { workflows }) => {
  const name = workflowName(shape);
  return runWorkflow(shape, [name], { name, target: workflows.get(shape) });
});
