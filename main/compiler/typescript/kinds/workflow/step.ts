import { titleOf } from "../../../../../common/base/text.ts";
import { workflowName } from "../../../../../common/diagram/meaning.ts";
import type { StepShape } from "../../../../../common/kinds/shape.ts";
import { workflow } from "../../../../../common/kinds/workflow/kind.ts";
import { literal } from "../../emit/fields.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code } from "../../emit/statements.ts";
import { type Action, defineStep } from "../action.ts";

/** Runs a workflow, which the code knows as `name`, on the step's packet or on the one that `packet` builds. */
export function runWorkflow(
  shape: StepShape,
  name: Code,
  runs: Action["runs"],
  packet?: (scope: FileScope) => Code,
): Action {
  return {
    runs,
    keepsOwnJournal: true,
    call(scope, inBranch): Code {
      const hasOwnSignal = inBranch || shape.timeoutMs !== undefined || shape.forEach !== undefined;
      const options = hasOwnSignal
        ? `{ ...${scope.local("options")}, signal: ${scope.local("step")}.signal }`
        : scope.local("options");
      const run = (given: Code | string): Code => code`${name}.Execute(${given}, ${options})`;
      if (!packet || !scope.isDurable) return run(packet?.(scope) ?? "packet");
      const own = code`(packet: ${scope.builtIn("Parameters")}<typeof ${name}.Execute>[0]) => ${run("packet")}`;
      return code`${scope.local("journal")}.call(${literal(titleOf(shape))}, ${own}, () => (${packet(scope)}))`;
    },
  };
}

export const workflowStep = defineStep(workflow, (shape, { workflows }) => {
  const name = workflowName(shape);
  return runWorkflow(shape, [name], { name, target: workflows.get(shape) });
});
