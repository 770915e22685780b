import { groupBy, reachable } from "../../../../common/base/graph.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import { packetTypeOf } from "../../../../common/diagram/meaning.ts";
import type { Connector, Shape } from "../../../../common/diagram/model.ts";
import { rootOf } from "../../../../common/diagram/steps/routes.ts";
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
  private readonly filled = new Map<Step, ReadonlySet<string>>();
  /** The fields that an action's `sets` names anywhere. */
  private readonly everSet = new Set<string>();
  private readonly waiting: ReadonlySet<Workflow | undefined>;

  constructor(context: WorkflowContext) {
    this.context = context;
    const { units } = context.plan;
    const workflows = new Map(units.flatMap((unit) => unit.workflows.map((workflow) => [workflow.shape, workflow])));
    const calls: { caller: Workflow; target?: Workflow }[] = [];
    const waitingByThemselves = new Set<Workflow>();
    for (const unit of units) {
      for (const workflow of unit.workflows) {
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
            filledFields: () => this.filledAt(step),
          };
          const action = compiler?.actionOf(shape, site) ?? NO_ACTION;
          this.actions.set(step, action);
          for (const field of action.sets ?? []) this.everSet.add(field);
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

  /** The fields that a step stores, each with whether it is never null or undefined then. */
  readonly storesOf = (step: Step): Map<string, boolean> => {
    const { id, into, forEach } = step.shape;
    // With no items, nothing is set.
    const set = forEach === undefined ? (this.of(step).sets ?? []) : [];
    const stores = new Map(set.map((field) => [field, this.context.storesValue(id, field)]));
    return into === undefined ? stores : stores.set(into.replace(/^packet\./, ""), this.context.storesValue(id));
  };

  /** The fields that earlier steps have filled on every path to a step. */
  filledAt(step: Step): ReadonlySet<string> {
    const workflow = this.filled.has(step) ? undefined : this.context.plan.stepOwners.get(step.shape.id);
    if (workflow?.start) {
      const { start, steps } = workflow;
      for (const [each, fields] of filledFields({ start: rootOf(start, steps), steps }, this.storesOf))
        this.filled.set(each, fields);
    }
    return this.filled.get(step) ?? new Set();
  }

  /** The same, as a connector from that step is tried. */
  filledOn(step: Step, { onError }: Connector): string[] {
    const own = onError ? [] : [...this.storesOf(step)].flatMap(([field, isSure]) => (isSure ? field : []));
    return [...this.filledAt(step), ...own];
  }

  /** Of those, the fields that a call has set. Unlike an assignment, that leaves TypeScript none the wiser. */
  filledUnseen(step: Step, leaving?: Connector): Set<string> {
    if (this.everSet.size === 0) return new Set();
    const filled = leaving ? this.filledOn(step, leaving) : [...this.filledAt(step)];
    return new Set(filled.filter((field) => this.everSet.has(field)));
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
    const place = { shape: id, field: "forEach", context: what };
    const written = scope.expression(forEach, place, what, actions.filledUnseen(step));
    const listed = code`${scope.helper("steps", "itemsOf")}(${literal(title)}, ${written})`;
    const items = scope.isDurable ? journalledItems(step.shape, listed, scope) : listed;
    const waits = call.isAsync || concurrency > 1;
    wrap(waits ? "forEach" : "forEachSync", waits ? code`${items}, ${concurrency}` : items, waits);
  }
  let value = call.isAsync ? code`await ${call.code}` : call.code;
  if (actions.context.plan.variant.typedAlone?.includes(id)) value = code`[${value}][0]`;
  if (into !== undefined)
    value = code`${packetField(into, { shape: id, field: "into", context: `Step "${title}" cannot store its result in ${oneLine(into)}` })} = ${value}`;
  if (!scope.isTraced) return { code: value, isAsync: call.isAsync };
  const traced = into === undefined ? code`() => ${call.code}` : code`${call.isAsync ? "async " : ""}() => (${value})`;
  return { code: code`${call.isAsync ? "await " : ""}${traceStep(step.shape, traced, scope)}`, isAsync: call.isAsync };
}

export function traceStep(shape: Shape, call: Code, scope: FileScope): Code {
  return code`${scope.helper("trace", "traceStep")}(${scope.local("run")}, ${literal(shape.id)}, ${literal(titleOf(shape))}, ${call})`;
}
