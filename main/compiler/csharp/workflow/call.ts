import { titleOf } from "../../../../common/base/text.ts";
import { methodNameOf } from "../../../../common/diagram/languages.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Step } from "../../core/plan/types.ts";
import { escaped, quoted } from "../syntax.ts";
import { calledClassOf } from "./actions.ts";
import { copied, type Scope, STEPS, TRACE } from "./scope.ts";

export interface Call {
  /** An expression that can stand as a statement. If the call waits, it gives a task. */
  readonly code: string;
  readonly waits: boolean;
  readonly isVoid?: boolean;
  /** A plainer way to wait for it than `await` before its code. */
  readonly awaited?: string;
}

export function resultOf({ code, waits, awaited }: Call): string {
  return waits ? (awaited ?? `await ${code}`) : code;
}

const LARGEST_INT = 2 ** 31 - 1;

/**
 * A call of a helper, whose last argument is a lambda that makes the inner call. No lambda is `async`, because in
 * nested ones Mono's compiler can lose `this`.
 */
function within(helper: string, args: readonly string[], parameter: string, inner: Call, waits: boolean): Call {
  const given = (value: string): string => (waits ? `${STEPS}.Ready(${value})` : value);
  const { code, isVoid } = inner;
  const ofTask = isVoid ? `${STEPS}.Done(${code})` : code;
  const ofValue = isVoid ? `{ ${code}; return ${given(`${STEPS}.Nothing`)}; }` : given(code);
  return { code: `${helper}(${[...args, `${parameter} => ${inner.waits ? ofTask : ofValue}`].join(", ")})`, waits };
}

/** The same, for a helper that has a twin for calls that wait. */
export function around(
  helper: string,
  args: readonly string[],
  inner: Call,
  parameter = "()",
  waits = inner.waits,
): Call {
  return within(waits ? `${helper}Async` : helper, args, parameter, inner, waits);
}

export function tracedStep(shape: Shape, call: Call): Call {
  return around(`${TRACE}.Step`, [quoted(shape.id), quoted(titleOf(shape))], call);
}

function bareCall(step: Step, scope: Scope, context: string): Call {
  const { actions } = scope;
  const called = calledClassOf(step.shape);
  if (called !== undefined) {
    const target = actions.targetOf(step);
    const waits = actions.waits(target);
    // A class that is no workflow of the diagram, such as one from a library, is given the packet alone.
    const args = target ? `packet, ${scope.tokenOf(context)}` : "packet";
    return {
      code: `${escaped(called)}.Execute${waits ? "Async" : ""}(${args})`,
      waits,
      isVoid: !target,
    };
  }
  const { parameters, result, task } = actions.methodOf(step);
  const [, second] = /,\s*(?:[\w:]+\.)*(StepContext|CancellationToken)\b/.exec(parameters) ?? [];
  const more = second ? `, ${second === "StepContext" ? scope.context(context) : scope.tokenOf(context)}` : "";
  const code = `${escaped(methodNameOf(step.shape))}(packet${more})${task === "ValueTask" ? ".AsTask()" : ""}`;
  return { code, waits: task !== undefined, isVoid: result === "void" };
}

export function fieldsOf(into: string): string[] {
  return into.replace(/^packet\./, "").split(".");
}

function stored({ code, waits }: Call, field: string, scope: Scope): Call {
  if (!waits) return { code: `${field} = ${code}`, waits };
  const value = scope.fresh("result");
  return {
    code: `${STEPS}.Store(${code}, ${value} => ${field} = ${value})`,
    waits,
    awaited: `${field} = await ${code}`,
  };
}

/** A step's call within its options: a timeout for each attempt, and attempts for each item. */
export function callOf(step: Step, scope: Scope, context: string): Call {
  const { timeoutMs, retry, forEach, concurrency = 1, into } = step.shape;
  const title = quoted(titleOf(step.shape));
  const each = forEach === undefined ? context : scope.fresh("each");
  const tried = retry ? scope.fresh("tried") : each;
  const timed = timeoutMs === undefined ? tried : scope.fresh("timed");
  let call = bareCall(step, scope, timed);
  if (timeoutMs !== undefined)
    call = within(`${STEPS}.Timeout`, [`${timeoutMs}d`, title, scope.context(tried)], timed, call, true);
  if (retry) {
    const { attempts, delayMs, backoff, jitter } = retry;
    const policy = [
      `Attempts = ${Math.min(attempts, LARGEST_INT)}`,
      delayMs && `DelayMs = ${delayMs}d`,
      backoff === "exponential" && "Exponential = true",
      jitter && "Jitter = true",
    ].filter(Boolean);
    if (scope.isTraced) call = around(`${TRACE}.Attempt`, [`${tried}.Attempt`], call);
    const args = [`new Shapewright.RetryPolicy { ${policy.join(", ")} }`, scope.context(each)];
    call = around(`${STEPS}.Retry`, args, call, tried, call.waits || Boolean(delayMs));
  }
  if (forEach !== undefined) {
    const waits = call.waits || concurrency > 1;
    const args = [title, copied(forEach), ...(waits ? [`${concurrency}d`] : []), scope.context(context)];
    call = around(`${STEPS}.ForEach`, args, call, each, waits);
  }
  if (into !== undefined) call = stored(call, `packet.${fieldsOf(into).map(escaped).join(".")}`, scope);
  return scope.isTraced ? tracedStep(step.shape, call) : call;
}
