import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import { workflowName } from "../../../../common/diagram/meaning.ts";
import { faultOn, valuesOf } from "../../../../common/diagram/steps/routes.ts";
import { endsRun, holdsSource, ownField, workflowRunBy } from "../../../../common/kinds/traits.ts";
import { checkLoopLimits, checkUnroutedValues } from "../../core/plan/route-checks.ts";
import type { Route, Step, Workflow } from "../../core/plan/types.ts";
import { error, warning } from "../../core/problems.ts";
import { bareCode, isName, isOneExpression } from "../syntax.ts";
import type { Actions } from "./actions.ts";
import { fieldsOf } from "./call.ts";

const TYPE = /^[\p{L}_][\p{L}\p{M}\p{N}_.<>,[\] ]*$/u;

/** JavaScript's reader stands in for .NET's, once the groups that only .NET has are made plain. */
function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text.replace(/\(\?(?:[imnsx-]+(?=\))|[imnsx-]+:|[>#']|(?=\()|<\w*-\w+>)/g, "(")));
  } catch {
    return false;
  }
}

function checkRoute(route: Route): Diagnostic[] {
  const { if: test, errorMatch, onError } = route.connector;
  const problem = onError
    ? errorMatch !== undefined &&
      !isPattern(errorMatch) &&
      `The \`errorMatch\` "${oneLine(errorMatch)}" is not a regular expression.`
    : test !== undefined &&
      !isOneExpression(test) &&
      `The condition that leads to "${titleOf(route.to.shape)}" is not one C# expression.`;
  return problem ? [error("bad-expression", problem, faultOn(route))] : [];
}

function checkStep(step: Step, actions: Actions): Diagnostic[] {
  const { shape, routes, choices } = step;
  const { forEach, into } = shape;
  const { result, isAsync, task } = actions.methodOf(step);
  const found = routes.flatMap(checkRoute);
  const say = (code: string, words: string, help?: string, make = error): void => {
    found.push(make(code, `Step "${titleOf(shape)}" ${words}.`, { shape: shape.id, help }));
  };
  if (workflowRunBy(shape) !== undefined) {
    if (ownField(shape, "with"))
      say(
        "unsupported",
        "has `with`, which a C# workflow cannot have",
        "Call the workflow's `Execute` in a code step.",
      );
  } else if (!holdsSource(shape) && !endsRun(shape)) {
    say("unsupported", `is of the kind ${shape.kind}, which a C# workflow cannot have`, "Do this in a code step.");
  }
  if (isAsync && result === "void" && !task)
    say("step-function", "is `async void`, so nothing can wait for it", "Make it return `Task`.");
  if (forEach !== undefined && !isOneExpression(forEach))
    say("bad-expression", "has a `forEach` that is not one C# expression");
  if (into !== undefined && !fieldsOf(into).every(isName))
    say("bad-expression", "has an `into` that is not a field's name");
  const isSilent = result === "void" && actions.methodOf(step).parameters !== "";
  if (isSilent && into !== undefined)
    say("step-function", "returns nothing to store", "Return a value, or remove `into`.");
  // The body of an iterator runs only as its result is read.
  if (
    into === undefined &&
    /\bIEnumera(ble|tor)\b/.test(result) &&
    /\byield\s+(return|break)\b/.test(bareCode(shape.code ?? ""))
  )
    say("idle-generator", "is an iterator that nothing runs", "Make it a `void` method, without `yield`.", warning);

  const results = actions.resultsOf(step);
  for (const route of isSilent || results.length > 0 ? choices : []) {
    const odd = valuesOf(route.connector)
      .map((value) => JSON.stringify(value))
      .find((value) => !results.includes(value));
    if (odd === undefined) continue;
    const message = `Step "${titleOf(shape)}" cannot return ${oneLine(odd)}, for which it leads to "${titleOf(route.to.shape)}".`;
    const help = isSilent ? "Its method returns nothing." : `It returns ${oneLine(results.slice(0, 8).join(" or "))}.`;
    found.push(error("impossible-value", message, { ...faultOn(route), help }));
  }
  return [...found, ...checkUnroutedValues(step, results)];
}

/** What is wrong with a workflow that the C# compiler would not say, or not clearly. */
export function checkWorkflow(workflow: Workflow, actions: Actions): Diagnostic[] {
  const { shape, steps, triggers } = workflow;
  const isNamedWell = isName(workflowName(shape)) && TYPE.test(actions.packetOf(workflow));
  const badName = `The name or the packet of workflow "${titleOf(shape)}" is not one that C# allows.`;
  return [
    ...(isNamedWell ? [] : [error("bad-name", badName, { shape: shape.id })]),
    ...triggers.map(({ shape: own }) =>
      error("unsupported", `"${titleOf(own)}" is a trigger, which a C# workflow cannot have.`, { shape: own.id }),
    ),
    ...steps.flatMap((step) => checkStep(step, actions)),
    ...checkLoopLimits(steps, (step) => actions.resultsOf(step)),
  ];
}
