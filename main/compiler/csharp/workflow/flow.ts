import { dominance } from "../../../../common/base/graph.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { methodNameOf } from "../../../../common/diagram/languages.ts";
import { workflowName } from "../../../../common/diagram/meaning.ts";
import { faultOn, isBounded, isPlain } from "../../../../common/diagram/steps/routes.ts";
import { endsRun, holdsSource } from "../../../../common/kinds/traits.ts";
import type { Fork, Route, Step } from "../../core/plan/types.ts";
import { around, callOf, resultOf, tracedStep } from "./call.ts";
import { Routes } from "./routes.ts";
import { block, type Line, type Origin, type Scope, STEPS, TASK } from "./scope.ts";

/** Steps that can be entered both inside and outside a parallel branch are written once for each, up to this many times over. */
const MOST_COPIES = 8;

/** One way on from a step. Without `to`, the run or the branch is over. */
interface Arm {
  readonly condition?: string;
  readonly origin?: Origin;
  readonly lines: readonly Line[];
  readonly to?: Step;
}

/** The run itself, or a parallel branch: a method, within which a `goto` can lead anywhere. */
interface Strand {
  readonly context: string;
  readonly join?: Step;
  readonly labels: Map<Step, string>;
}

/** Turns a workflow's steps into the statements of its class. */
export class Flow {
  readonly routes: Routes;
  /** A method for each parallel branch. */
  readonly branches: Line[] = [];
  private readonly scope: Scope;
  private budget: number;

  constructor(scope: Scope) {
    this.scope = scope;
    this.routes = new Routes(scope);
    this.budget = MOST_COPIES * scope.workflow.steps.length;
  }

  get isTooLarge(): boolean {
    return this.budget < 0;
  }

  /** From `start` to the end of the run or, for a parallel branch, to its `join`. */
  statements(start: Step, context: string, join?: Step): Line[] {
    if (start === join) return [];
    const strand = { context, join, labels: new Map<Step, string>() };
    const onward = ({ errorRoutes, choices, fork }: Step): Step[] =>
      [...errorRoutes, ...choices]
        .map(({ to }) => to)
        .concat(fork?.join ?? [])
        .filter((next) => next !== join);
    const { order } = dominance(start, onward);
    this.budget -= order.length;
    if (this.isTooLarge) return [];
    const written = order.map((step, index) => this.stepLines(step, strand, order[index + 1]));
    return order.flatMap((step, index) => {
      const label = strand.labels.get(step);
      return [...(label ? [{ text: "" }, { text: `${label}:` }] : []), ...(written[index] ?? [])];
    });
  }

  private stepLines(step: Step, strand: Strand, next: Step | undefined): Line[] {
    const { scope, routes } = this;
    const { shape, choices, errorRoutes, fork } = step;
    if (endsRun(shape)) {
      const noted = tracedStep(shape, { code: `${STEPS}.Nothing`, waits: false });
      return [...(scope.isTraced ? [{ text: `${noted.code};` }] : []), this.jump(undefined, strand)];
    }
    const ways = step.routes.filter(({ connector }) => !connector.onError);
    const mayMiss = !ways.some((route) => isPlain(route) && !isBounded(route)) && !ways.every(isPlain);
    const hasErrorRoutes = errorRoutes.length > 0;
    const bare = callOf(step, scope, strand.context);
    const call = hasErrorRoutes ? around(`${STEPS}.Try`, [], bare) : bare;
    const isRead = hasErrorRoutes || mayMiss || choices.some(({ connector }) => connector.when !== undefined);
    const name = isRead && !call.isVoid && scope.fresh(`${titleOf(shape)} ${hasErrorRoutes ? "outcome" : "result"}`);
    const result = name ? `${name}${hasErrorRoutes ? ".Value" : ""}` : `${STEPS}.Nothing`;

    const arms = choices.map((route) => this.armOf(route, routes.conditionOf(step, route, result)));
    if (fork) {
      const condition = routes.anyLeft(fork.branches.flatMap((branch) => branch.routes));
      arms.push({ condition, lines: this.parallel(fork, strand.context), to: fork.join });
    }
    const miss = mayMiss ? [routes.miss(step, ways, result)] : [];
    const missesIf = mayMiss ? routes.anyLeft(ways) : undefined;
    // Nothing after the first way without a condition can be reached.
    const always = arms.find(({ condition }) => !condition);
    const tried = always ? arms.slice(0, arms.indexOf(always)) : arms;
    const last = always
      ? [...always.lines, ...(next && always.to === next ? [] : [this.jump(always.to, strand)])]
      : mayMiss && !missesIf
        ? miss
        : [...(missesIf ? block(`if (${missesIf})`, miss) : []), this.jump(undefined, strand)];
    return [
      { text: `${name ? `var ${name} = ` : ""}${resultOf(call)};`, origin: this.originOf(step) },
      scope.stopIfCancelled(strand.context),
      ...(name && hasErrorRoutes ? this.recovery(step, name, strand) : []),
      ...tried.flatMap((arm) => this.guarded(arm, strand)),
      ...last,
    ];
  }

  private originOf(step: Step): Origin {
    const { workflow, actions } = this.scope;
    const { shape } = step;
    const isFound = actions.methodOf(step).parameters !== "";
    if (!holdsSource(shape) || isFound) return { shape: shape.id, context: `Step "${titleOf(shape)}"` };
    const help = `The step needs \`public void ${methodNameOf(shape)}(${actions.packetOf(workflow)} packet)\` in the partial class App.${workflowName(workflow.shape)}.`;
    return { shape: shape.id, help };
  }

  private armOf(route: Route, condition: string | undefined): Arm {
    const origin = { ...faultOn(route), context: `The condition that leads to "${titleOf(route.to.shape)}"` };
    return { condition, origin, lines: this.routes.take(route), to: route.to };
  }

  private jump(to: Step | undefined, { join, labels }: Strand): Line {
    if (!to || to === join) return { text: join ? "return;" : "return packet;" };
    const label = labels.get(to) ?? this.scope.fresh(`at ${titleOf(to.shape)} step`);
    labels.set(to, label);
    return { text: `goto ${label};` };
  }

  private guarded({ condition, origin, lines, to }: Arm, strand: Strand): Line[] {
    const jump = this.jump(to, strand);
    return lines.length === 0
      ? [{ text: `if (${condition}) ${jump.text}`, origin }]
      : block(`if (${condition})`, [...lines, jump], origin);
  }

  private recovery({ errorRoutes }: Step, outcome: string, strand: Strand): Line[] {
    const { scope, routes } = this;
    const [context, chosen] = [scope.context(strand.context), scope.fresh("route")];
    const patterns = errorRoutes.map((route) => routes.errorPattern(route));
    return block(`if (${outcome}.Error != null)`, [
      { text: `${context} = ${context}.After(${outcome}.Error);` },
      { text: `var ${chosen} = ${STEPS}.RouteFor(${outcome}.Error, ${patterns.join(", ")});` },
      ...errorRoutes.flatMap((route, index) => this.guarded(this.armOf(route, `${chosen} == ${index}`), strand)),
      { text: `${outcome}.Rethrow();` },
    ]);
  }

  private parallel({ branches, join }: Fork, outer: string): Line[] {
    const { scope } = this;
    const lambdas = branches.map(({ routes, start, inner }) => {
      const [context, method] = [scope.fresh("branch"), scope.fresh(`branch from ${titleOf(start.shape)}`)];
      const left = this.routes.anyLeft(routes);
      const body = [
        ...(left ? [{ text: `if (!(${left})) return;` }] : []),
        ...(inner ? this.parallel(inner, context) : routes.flatMap((route) => this.routes.take(route))),
        ...this.statements(start, context, join),
      ];
      const parameters = `${scope.actions.packetOf(scope.workflow)} packet, global::StepContext ${context}`;
      this.branches.push({ text: "" }, ...block(`private async ${TASK} ${method}(${parameters})`, body));
      return `${context} => ${method}(packet, ${context})`;
    });
    return [{ text: `await ${STEPS}.Parallel(${[scope.context(outer), ...lambdas].join(", ")});` }];
  }
}
