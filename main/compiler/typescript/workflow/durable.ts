// What the durable variant adds to a workflow's code: all that could differ on a replay goes through the journal.

import { titleOf } from "../../../../common/base/text.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { StepShape } from "../../../../common/kinds/shape.ts";
import { literal } from "../emit/fields.ts";
import type { FileScope } from "../emit/scope.ts";
import { type Code, type Condition, code } from "../emit/statements.ts";

/** The last argument of a helper whose wait must outlast the process. */
export function durableTimer(scope: FileScope): string {
  return scope.isDurable ? `, ${scope.local("journal")}.timer` : "";
}

export function journalledCall(shape: StepShape, call: Code, scope: FileScope): Code {
  const into = shape.into === undefined ? "" : `, { into: ${literal(shape.into.replace(/^packet\./, ""))} }`;
  return code`${scope.local("journal")}.step(${literal(titleOf(shape))}, ${scope.local("step")}, () => ${call}${into})`;
}

export function journalledItems(shape: Shape, items: Code, scope: FileScope): Code {
  return code`await ${scope.local("journal")}.items(${literal(titleOf(shape))}, ${items})`;
}

export function journalledCondition(from: Shape, to: Shape, test: Code, scope: FileScope): Condition {
  const holds = code`await ${scope.local("journal")}.decide(${literal(`${titleOf(from)} to ${titleOf(to)}`)}, ${test})`;
  return { holds, fails: code`!(${holds})` };
}
