import { groupBy, reachable } from "../../../../common/base/graph.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import { packetTypeOf } from "../../../../common/diagram/meaning.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { StepShape } from "../../../../common/kinds/shape.ts";
import type { WorkflowShape } from "../../../../common/kinds/traits.ts";
import { holdsSource, kindOf } from "../../../../common/kinds/traits.ts";
import type { Step, Unit, Workflow } from "../../core/plan/types.ts";
import type { WorkflowContext } from "../emit/context.ts";
import { literal, packetField } from "../emit/fields.ts";
import type { FileScope } from "../emit/scope.ts";
import { type Code, code } from "../emit/statements.ts";
import type { Action } from "../kinds/action.ts";
import { STEP_COMPILERS } from "../kinds/list.ts";
import { durableTimer, journalledCall, journalledItems } from "./durable.ts";
import { filledFields } from "./filled-fields.ts";

/** Stands in for a step that has a fault, so that the rest can still be checked. */
const NO_ACTION: Action = { call: () => ["(undefined as never)"] };

/** Whether a step's options make it wait. */
function waitsForOptions({ timeoutMs, retry, forEach, concurrency = 1 }: StepShape): boolean {
  return timeoutMs !== undefined || Boolean(retry?.delayMs) || (forEach !== undefined && concurrency > 1);
}

/** Works out what each step calls, and so which workflows are asynchronous. */
export class Actions {
  readonly context: WorkflowContext;
  private readonly actions = new Map<Step, Action>();
  private readonly waiting: ReadonlySet<Workflow | undefined>;

  constructor(context: WorkflowContext) {
    this.context = context;
    const { units } = context.plan;
    const workflows = new Map(units.flatMap((unit) => unit.workflows.map((workflow) => [workflow.shape, workflow])));
    const calls: { caller: Workflow; target?: Workflow }[] = [];
    const waitingByThemselves = new Set<Workflow>();
    for (const unit of units) {
      for (const workflow of unit.workflows) {
        let filled: ReadonlyMap<Step, ReadonlySet<string>> | undefined;
        const filledAt = (step: Step): ReadonlySet<string> => {
          filled ??= filledFields(workflow, (each) => each.shape.forEach !== undefined || !!this.of(each).givesValue);
          return filled.get(step) ?? new Set();
        };
        for (const step of workflow.steps) {
          const { shape, choices } = step;
          // Conditions are mostly typed while the graph still has a fault, for lack of them.
          const isAskedAbout = context.plan.variant.resultsOf === shape.id;
          if (!workflow.start && !isAskedAbout) continue;
          const wantsResults =
            shape.forEach === undefined &&
            (isAskedAbout || choices.some(({ connector }) => connector.when !== undefined));
          const compiler = STEP_COMPILERS.find(({ kind }) => kind === kindOf(shape));
          const site = {
            ...context,
            step,
            workflow,
            workflows,
            unit,
            wantsResults,
            filledFields: () => filledAt(step),
          };
          const action = compiler?.actionOf(shape, site) ?? NO_ACTION;
          this.actions.set(step, action);
          if (action.runs) calls.push({ caller: workflow, target: action.runs.target });
          if (step.fork || waitsForOptions(shape) || action.waits) waitingByThemselves.add(workflow);
        }
      }
    }
    const callers = groupBy(calls, ({ target }) => target);
    this.waiting = reachable(
      waitingByThemselves,
      (workflow) => callers.get(workflow)?.map(({ caller }) => caller) ?? [],
    );
  }

  of(step: Step): Action {
    return this.actions.get(step) ?? NO_ACTION;
  }

  isAsync(workflow: Workflow | undefined): boolean {
    return this.waiting.has(workflow);
  }

  /** A nested workflow that names no type of its own runs on the outer one's. */
  packetOf(shape: WorkflowShape, unit: Unit): string {
    const { plan, scopes } = this.context;
    const outer = shape.packet === undefined ? plan.stepOwners.get(shape.id) : undefined;
    const own = packetTypeOf(shape);
    const isKnown = scopes.resolve(own, shape, unit).some((binding) => holdsSource(binding.shape));
    return outer && !isKnown ? this.packetOf(outer.shape, unit) : own;
  }
}

export interface Call {
  readonly code: Code;
  readonly isAsync: boolean;
}

/** A step's call within its options: a timeout for each attempt, and attempts for each item. */
export function callOf(step: Step, actions: Actions, scope: FileScope, inBranch: boolean): Call {
  const { id, timeoutMs, retry, forEach, concurrency = 1, into } = step.shape;
  const title = titleOf(step.shape);
  const action = actions.of(step);
  let call: Call = {
    code: action.call(scope, inBranch),
    isAsync: action.runs ? actions.isAsync(action.runs.target) : action.waits === true,
  };
  const wrap = (helper: string, args: Code | string, isAsync: boolean, more = ""): void => {
    const context = scope.local("step");
    const wrapped = code`${scope.helper("steps", helper)}(${args}, ${context}, (${context}) => ${call.code}${more})`;
    call = { code: wrapped, isAsync };
  };
  if (timeoutMs !== undefined)
    wrap("timeout", `${timeoutMs}, ${literal(title)}`, true, action.keepsOwnJournal ? durableTimer(scope) : "");
  if (scope.isDurable)
    call = { code: action.keepsOwnJournal ? call.code : journalledCall(step.shape, call.code, scope), isAsync: true };
  if (retry) {
    if (scope.isTraced)
      call = {
        ...call,
        code: code`${scope.helper("trace", "traceAttempt")}(${scope.local("step")}.attempt, () => ${call.code})`,
      };
    const waits = call.isAsync || Boolean(retry.delayMs);
    // By name, because a hand-written file may have put other fields there.
    const { attempts, delayMs, backoff, jitter } = retry;
    const policy = Object.entries({ attempts, delayMs, backoff, jitter }).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}: ${literal(value)}`,
    );
    wrap(waits ? "retry" : "retrySync", `{ ${policy.join(", ")} }`, waits, retry.delayMs ? durableTimer(scope) : "");
  }
  if (forEach !== undefined) {
    const what = `The \`forEach\` of step "${title}"`;
    const written = scope.expression(forEach, { shape: id, field: "forEach", context: what }, what);
    const listed = code`${scope.helper("steps", "itemsOf")}(${literal(title)}, ${written})`;
    const items = scope.isDurable ? journalledItems(step.shape, listed, scope) : listed;
    const waits = call.isAsync || concurrency > 1;
    wrap(waits ? "forEach" : "forEachSync", waits ? code`${items}, ${concurrency}` : items, waits);
  }
  let value = call.isAsync ? code`await ${call.code}` : call.code;
  if (into !== undefined)
    value = code`${packetField(into, { shape: id, field: "into", context: `Step "${title}" cannot store its result in ${oneLine(into)}` })} = ${value}`;
  if (!scope.isTraced) return { code: value, isAsync: call.isAsync };
  const traced = into === undefined ? code`() => ${call.code}` : code`${call.isAsync ? "async " : ""}() => (${value})`;
  return { code: code`${call.isAsync ? "await " : ""}${traceStep(step.shape, traced, scope)}`, isAsync: call.isAsync };
}

export function traceStep(shape: Shape, call: Code, scope: FileScope): Code {
  return code`${scope.helper("trace", "traceStep")}(${scope.local("run")}, ${literal(shape.id)}, ${literal(titleOf(shape))}, ${call})`;
}
