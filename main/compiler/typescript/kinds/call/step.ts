import { nearestName, toIdentifier } from "../../../../../common/base/names.ts";
import { titleOf } from "../../../../../common/base/text.ts";
import { workflowName } from "../../../../../common/diagram/meaning.ts";
import { expressionsIn, isMap } from "../../../../../common/kinds/arguments.ts";
import { call } from "../../../../../common/kinds/call/kind.ts";
import { error } from "../../../core/problems.ts";
import { ArgumentCode } from "../../emit/argument-code.ts";
import type { FileScope } from "../../emit/scope.ts";
import type { Code } from "../../emit/statements.ts";
import { defineStep } from "../action.ts";
import { runWorkflow } from "../workflow/step.ts";

export const callStep = defineStep(call, (shape, { workflow, workflows, unit, scopes, diagnostics, filledFields }) => {
  const name = toIdentifier(shape.workflow ?? "", "pascal", "");
  const visible = name === workflowName(workflow.shape) ? workflow : scopes.resolve(name, workflow.shape, unit)[0];
  // One that is out of reach is left for the type checker, whose error offers the arrow.
  const target = workflows.get((visible ?? scopes.everywhere(name)[0])?.shape ?? shape);
  if (target) {
    const [callee, given] = [[{ text: name, field: "workflow", shape: shape.id }], shape.with];
    if (!isMap(given)) return runWorkflow(shape, callee, { name, target });
    const packet = (scope: FileScope): Code => new ArgumentCode(shape, scope, filledFields()).value(given, []);
    const readsError = expressionsIn(given).some((text) => /\bstep\b/.test(text));
    return { ...runWorkflow(shape, callee, { name, target }, packet), readsError };
  }
  const nearest = nearestName(name, [...workflows.keys()].map(workflowName));
  const problem =
    name === "" ? "does not say which workflow to call" : `calls "${name}", but no workflow has that name`;
  diagnostics.push(
    error("unknown-workflow", `Step "${titleOf(shape)}" ${problem}.`, {
      shape: shape.id,
      help: nearest && name ? `Did you mean "${nearest}"?` : "Name one in its `workflow` field.",
    }),
  );
  return undefined;
});
