import { groupBy, reachable } from "../../../../common/base/graph.ts";
import { nearestName, toIdentifier } from "../../../../common/base/names.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import { packetTypeOf, workflowName } from "../../../../common/diagram/meaning.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { holdsTemplate } from "../../../../common/kinds/template.ts";
import type { Step, Unit, Workflow } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import type { Binding } from "../names/scopes.ts";
import type { StepSignature } from "../probes/step-types.ts";
import { findStepFunction } from "../syntax/step-function.ts";
import type { WorkflowContext } from "./context.ts";
import { durableTimer, journalledCall, journalledItems, keepsOwnJournal } from "./durable.ts";
import { literal, packetField } from "./fields.ts";
import { drainFor } from "./generators.ts";
import { approvalCall, findTools, modelCall, type ToolUse } from "./model-call.ts";
import type { FileScope } from "./scope.ts";
import { type Code, code } from "./statements.ts";

/** What a step does, before its options. */
export type Action =
  | ({ readonly kind: "function"; readonly binding: Binding } & StepSignature)
  | { readonly kind: "workflow"; readonly name: string; readonly target?: Workflow }
  | { readonly kind: "model"; readonly tools: readonly ToolUse[] }
  | { readonly kind: "approval" }
  | { readonly kind: "nothing" };

/** Whether a step's options make it wait. */
function waitsForOptions({ timeoutMs, retry, forEach, concurrency = 1 }: Shape): boolean {
  return timeoutMs !== undefined || Boolean(retry?.delayMs) || (forEach !== undefined && concurrency > 1);
}

/** Works out what each step calls, and so which workflows are asynchronous. */
export class Actions {
  readonly context: WorkflowContext;
  private readonly workflows = new Map<Shape, { workflow: Workflow; unit: Unit }>();
  private readonly actions = new Map<Step, Action>();
  private readonly waiting: ReadonlySet<Workflow | undefined>;

  constructor(context: WorkflowContext) {
    this.context = context;
    for (const unit of context.plan.units)
      for (const workflow of unit.workflows) this.workflows.set(workflow.shape, { workflow, unit });
    const calls: { caller: Workflow; target?: Workflow }[] = [];
    const waitingByThemselves = new Set<Workflow>();
    for (const { workflow, unit } of this.workflows.values()) {
      for (const step of workflow.start ? workflow.steps : []) {
        const action = this.find(step, workflow, unit);
        this.actions.set(step, action);
        if (action.kind === "workflow") calls.push({ caller: workflow, target: action.target });
        if (
          step.fork ||
          waitsForOptions(step.shape) ||
          holdsTemplate(step.shape) ||
          (action.kind === "function" && action.returnsPromise)
        )
          waitingByThemselves.add(workflow);
      }
    }
    const callers = groupBy(calls, ({ target }) => target);
    this.waiting = reachable(
      waitingByThemselves,
      (workflow) => callers.get(workflow)?.map(({ caller }) => caller) ?? [],
    );
  }

  of(step: Step): Action {
    return this.actions.get(step) ?? { kind: "nothing" };
  }

  isAsync(workflow: Workflow | undefined): boolean {
    return this.waiting.has(workflow);
  }

  /** A nested workflow that names no type of its own runs on the outer one's. */
  packetOf(shape: Shape, unit: Unit): string {
    const { plan, scopes } = this.context;
    const outer = shape.packet === undefined ? plan.stepOwners.get(shape.id) : undefined;
    const own = packetTypeOf(shape);
    const isKnown = scopes.resolve(own, shape, unit).some((binding) => binding.shape.kind === "code");
    return outer && !isKnown ? this.packetOf(outer.shape, unit) : own;
  }

  private find({ shape, choices }: Step, workflow: Workflow, unit: Unit): Action {
    const { scopes, analyzer, diagnostics, signatureOf } = this.context;
    if (shape.kind === "workflow")
      return { kind: "workflow", name: workflowName(shape), target: this.workflows.get(shape)?.workflow };
    if (shape.kind === "llm") return { kind: "model", tools: findTools(shape, workflow.shape, unit, this.context) };
    if (shape.kind === "approval") return { kind: "approval" };
    if (shape.kind === "call") {
      const name = toIdentifier(shape.workflow ?? "", "pascal", "");
      const visible = name === workflowName(workflow.shape) ? workflow : scopes.resolve(name, workflow.shape, unit)[0];
      // One that is out of reach is left for the type checker, whose error offers the arrow.
      const found = this.workflows.get((visible ?? scopes.everywhere(name)[0])?.shape ?? shape);
      if (found) return { kind: "workflow", name, target: found.workflow };
      const nearest = nearestName(name, [...this.workflows.keys()].map(workflowName));
      const problem =
        name === "" ? "does not say which workflow to call" : `calls "${name}", but no workflow has that name`;
      diagnostics.push(
        error("unknown-workflow", `Step "${titleOf(shape)}" ${problem}.`, {
          shape: shape.id,
          help: nearest && name ? `Did you mean "${nearest}"?` : "Name one in its `workflow` field.",
        }),
      );
    }
    const found =
      shape.kind === "code" &&
      findStepFunction(shape, analyzer.factsOf(shape.code ?? ""), packetTypeOf(workflow.shape), diagnostics);
    if (!found) return { kind: "nothing" };
    const binding = { ...found, shape, unit };
    const wantsResults = shape.forEach === undefined && choices.some(({ connector }) => connector.when !== undefined);
    return { kind: "function", binding, ...signatureOf(binding, wantsResults) };
  }
}

export interface Call {
  readonly code: Code;
  readonly isAsync: boolean;
}

function bareCall(shape: Shape, action: Action, actions: Actions, scope: FileScope, inBranch: boolean): Call {
  if (action.kind === "nothing") return { code: ["(undefined as never)"], isAsync: false };
  if (action.kind === "model") return { code: modelCall(shape, action.tools, scope), isAsync: true };
  if (action.kind === "approval") return { code: approvalCall(shape, scope), isAsync: true };
  if (action.kind === "function") {
    const args = action.arity > 1 ? `packet, ${scope.local("step")}` : action.arity > 0 ? "packet" : "";
    const call = `${scope.importStep(action.binding)}(${args})`;
    const drain = drainFor(shape, action);
    return {
      code: [drain ? `${scope.helper("steps", drain)}(${call}, ${scope.local("step")})` : call],
      isAsync: action.returnsPromise,
    };
  }
  const name = shape.kind === "call" ? [{ text: action.name, field: "workflow", shape: shape.id }] : [action.name];
  const hasOwnSignal = inBranch || shape.timeoutMs !== undefined || shape.forEach !== undefined;
  const options = hasOwnSignal
    ? `{ ...${scope.local("options")}, signal: ${scope.local("step")}.signal }`
    : scope.local("options");
  return { code: code`${name}.Execute(packet, ${options})`, isAsync: actions.isAsync(action.target) };
}

/** A step's call within its options: a timeout for each attempt, and attempts for each item. */
export function callOf(step: Step, actions: Actions, scope: FileScope, inBranch: boolean): Call {
  const { id, timeoutMs, retry, forEach, concurrency = 1, into } = step.shape;
  const title = titleOf(step.shape);
  let call = bareCall(step.shape, actions.of(step), actions, scope, inBranch);
  const wrap = (helper: string, args: Code | string, isAsync: boolean, more = ""): void => {
    const context = scope.local("step");
    const wrapped = code`${scope.helper("steps", helper)}(${args}, ${context}, (${context}) => ${call.code}${more})`;
    call = { code: wrapped, isAsync };
  };
  if (timeoutMs !== undefined)
    wrap("timeout", `${timeoutMs}, ${literal(title)}`, true, keepsOwnJournal(step.shape) ? durableTimer(scope) : "");
  if (scope.isDurable) call = { code: journalledCall(step.shape, call.code, scope), isAsync: true };
  if (retry) {
    if (scope.isTraced)
      call = {
        ...call,
        code: code`${scope.helper("trace", "traceAttempt")}(${scope.local("step")}.attempt, () => ${call.code})`,
      };
    const waits = call.isAsync || Boolean(retry.delayMs);
    // By name, because a hand-written file may have put other fields there.
    const { attempts, delayMs, backoff } = retry;
    const policy = Object.entries({ attempts, delayMs, backoff }).flatMap(([name, value]) =>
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
