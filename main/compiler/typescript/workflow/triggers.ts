import { titleOf } from "../../../../common/base/text.ts";
import type { Trigger, Unit } from "../../core/plan/types.ts";
import { warning } from "../../core/problems.ts";
import type { WorkflowContext } from "../emit/context.ts";
import { literal } from "../emit/fields.ts";
import type { FileScope } from "../emit/scope.ts";
import { type Code, code, line, nest, type Statement } from "../emit/statements.ts";
import { type Binding, placeIn } from "../names/scopes.ts";

type Site = Pick<WorkflowContext, "analyzer" | "diagnostics">;

/** The exports of a trigger's code that are called. */
export function hooksOf({ shape }: Trigger, unit: Unit, { analyzer, diagnostics }: Site): Binding[] {
  const names = shape.http === undefined ? ["toPacket"] : ["toPacket", "toResponse"];
  const values = analyzer.factsOf(shape.code ?? "").exports.filter(({ kind }) => kind !== "type");
  for (const { name, start } of values.filter(({ name }) => !names.includes(name)))
    diagnostics.push(
      warning("ignored-export", `Trigger "${titleOf(shape)}" exports ${name}, which nothing calls.`, {
        help: `The code of this trigger can export ${names.join(" and ")}.`,
        ...placeIn(shape, start, name.length),
      }),
    );
  return values.filter(({ name }) => names.includes(name)).map((found) => ({ ...found, shape, unit }));
}

/** One entry of a workflow's `triggers`. `execute` is the member that starts a run at the trigger's step. */
export function triggerEntry(
  trigger: Trigger,
  hooks: readonly Binding[],
  execute: Statement,
  { scope, packet }: { readonly scope: FileScope; readonly packet: Code },
): Statement {
  const { shape } = trigger;
  const type = shape.http !== undefined ? "HttpTrigger" : shape.cron !== undefined ? "CronTrigger" : "WatchTrigger";
  const members = hooks.map((hook) =>
    line(
      code`${hook.name}: ${scope.importStep(hook)} satisfies ${scope.builtIn(type)}<${packet}>[${literal(hook.name)}],`,
      { shape: shape.id, context: `The ${hook.name} of trigger "${titleOf(shape)}" does not fit` },
    ),
  );
  // Written plainly, this one key would set the object's prototype.
  const key = shape.id === "__proto__" ? `[${literal(shape.id)}]` : literal(shape.id);
  return nest(`${key}: {`, [execute, ...members], "},");
}
