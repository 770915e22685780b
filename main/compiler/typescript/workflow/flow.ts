import { titleOf } from "../../../../common/base/text.ts";
import { isBounded, isPlain } from "../../../../common/diagram/steps/routes.ts";
import { endsRun, holdsSource, workflowRunBy } from "../../../../common/kinds/traits.ts";
import type { Fork, Step, Workflow } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import type { FileScope } from "../emit/scope.ts";
import {
  type Condition,
  code,
  guarded,
  joined,
  type Label,
  line,
  negated,
  nest,
  type Statement,
} from "../emit/statements.ts";
import { type Actions, callOf, traceStep } from "./actions.ts";
import { Guards } from "./guards.ts";
import { equals, RouteCode } from "./route-code.ts";
import { type Arm, type FlowNode, structure } from "./structure.ts";
import { tidy } from "./tidy.ts";

/** Steps that can be entered both inside and outside a parallel branch are written once for each, up to this many times over. */
const MOST_COPIES = 8;

/** Turns a workflow's steps into the statements of its `Execute`. */
export class Flow {
  readonly routes: RouteCode;
  private readonly workflow: Workflow;
  private readonly actions: Actions;
  private readonly scope: FileScope;
  private readonly keepsError: boolean;
  private readonly guards: Guards;
  private budget: number;

  constructor(workflow: Workflow, actions: Actions, scope: FileScope) {
    this.workflow = workflow;
    this.actions = actions;
    this.scope = scope;
    this.routes = new RouteCode(workflow, actions, scope);
    this.guards = new Guards(workflow, scope, actions.isAsync(workflow));
    this.budget = MOST_COPIES * workflow.steps.length;
    this.keepsError = workflow.steps.some((step) => actions.of(step).readsError);
  }

  /** From `start` to the end of the run or, for a parallel branch, to its `join`. */
  statements(start: Step, join?: Step): Statement[] {
    const finish: Label = { kind: "finish", name: join ? "return;" : "return packet;" };
    const nodes = new Map<Step, FlowNode>();
    const leadTo = (step: Step, statements: Statement[], condition?: Condition): Arm => {
      if (step === join) return { condition, statements, to: "finish" };
      if (endsRun(step.shape)) {
        const noted = this.scope.isTraced
          ? [line(code`${traceStep(step.shape, ["() => undefined"], this.scope)};`)]
          : [];
        return { condition, statements: [...statements, ...noted], to: "finish" };
      }
      const handler =
        step.errorRoutes.length > 0 ? { name: this.scope.local("error"), statements: [], arms: [] } : undefined;
      const to = nodes.get(step) ?? { name: titleOf(step.shape), before: [], body: [], handler, arms: [] };
      nodes.set(step, to);
      return { condition, statements, to };
    };
    const { to: first, statements } = leadTo(start, []);
    for (const [step, node] of nodes) {
      if (this.budget-- <= 0) return this.giveUp();
      this.fill(node, step, join !== undefined, leadTo);
    }
    const body =
      typeof first === "object"
        ? structure(first, finish, this.scope.fresh)
        : [...statements, { type: "jump", label: finish } as const];
    const tidied = tidy(body, join ? [finish] : []);
    return nodes.size > 0 ? this.guards.around(tidied, join !== undefined) : tidied;
  }

  private giveUp(): Statement[] {
    const { shape } = this.workflow;
    const message = `Too many connectors of "${titleOf(shape)}" lead into its parallel branches from outside them.`;
    if (this.budget === -1)
      this.scope.diagnostics.push(
        error("parallel-join", message, { shape: shape.id, help: "Put what they share in a workflow, and call that." }),
      );
    return [line("throw null;")];
  }

  private fill(
    node: FlowNode,
    step: Step,
    inBranch: boolean,
    leadTo: (step: Step, statements: Statement[], condition?: Condition) => Arm,
  ): void {
    const { scope, routes } = this;
    const { shape, choices, fork } = step;
    const title = titleOf(shape);
    const last = choices.at(-1);
    const ways = step.routes.filter(({ connector }) => !connector.onError);
    const hasFallback = ways.some((route) => isPlain(route) && !isBounded(route));
    const mayMiss = !hasFallback && ways.some((route) => !isPlain(route));
    const result =
      mayMiss || choices.some(({ connector }) => connector.when !== undefined) ? scope.fresh(`${title} result`) : "";

    node.before.push(...this.guards.noteRunning(this.actions.of(step).mayThrowAnything ? title : ""));
    if (result && node.handler) node.before.push(line(`let ${result};`));
    const target = result && `${node.handler ? "" : "const "}${result} = `;
    const origin = {
      shape: shape.id,
      context:
        holdsSource(shape) || workflowRunBy(shape) !== undefined
          ? `Step "${title}" does not take the packet ${scope.packetType}`
          : `Step "${title}"`,
    };
    const call = callOf(step, this.actions, scope, inBranch);
    node.body.push(line(code`${target}${call.code};`, origin), this.guards.stopIfCancelled(inBranch));

    for (const route of choices)
      node.arms.push(leadTo(route.to, routes.take(route), routes.conditionOf(step, route, result)));
    if (fork)
      node.arms.push(
        leadTo(
          fork.join,
          [...this.guards.noteRunning(""), this.parallel(fork)],
          routes.anyLeft(fork.branches.flatMap((branch) => branch.routes)),
        ),
      );
    if (mayMiss) node.arms.push({ condition: routes.anyLeft(ways), statements: [routes.miss(step, ways, result)] });
    if (!(last || fork) || node.arms.at(-1)?.condition) node.arms.push({ statements: [], to: "finish" });

    if (!node.handler) return;
    const { name: caught, statements, arms } = node.handler;
    statements.push(this.guards.stopIfCancelled(inBranch));
    if (this.keepsError)
      statements.push(
        line(
          `${scope.local("step")} = { ...${scope.local("step")}, ${caught === "error" ? caught : `error: ${caught}`} };`,
        ),
      );
    const [only, second] = step.errorRoutes;
    if (only && !second && only.connector.onError === true && only.connector.errorMatch === undefined) {
      arms.push(leadTo(only.to, routes.take(only), routes.anyLeft([only])));
    } else {
      const chosen = scope.fresh("route");
      const patterns = joined(
        step.errorRoutes.map((route) => routes.errorPattern(route)),
        ", ",
      );
      statements.push(line(code`const ${chosen} = ${scope.helper("steps", "errorRoute")}(${caught}, [${patterns}]);`));
      for (const [index, route] of step.errorRoutes.entries())
        arms.push(leadTo(route.to, routes.take(route), equals(chosen, index)));
    }
    if (arms.at(-1)?.condition) arms.push({ statements: [line(`throw ${caught};`)] });
  }

  private parallel({ branches, join }: Fork): Statement {
    const step = this.scope.local("step");
    const functions = branches.flatMap(({ routes, start, inner }) => {
      const left = this.routes.anyLeft(routes);
      const body = [
        ...(left ? [guarded(negated(left), [{ type: "jump", label: { kind: "finish", name: "return;" } }])] : []),
        ...(inner ? [this.parallel(inner)] : routes.flatMap((route) => this.routes.take(route))),
        ...this.statements(start, join),
      ];
      return body.length > 0 ? nest(`async (${step}) => {`, body, "},") : [];
    });
    return nest(`await ${this.scope.helper("steps", "parallel")}(${step}, [`, functions, "]);");
  }
}
