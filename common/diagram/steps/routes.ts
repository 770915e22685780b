import type { Diagnostic } from "../../base/diagnostic.ts";
import { components } from "../../base/graph.ts";
import type { StepShape } from "../../kinds/shape.ts";
import { canBeStep, endsRun } from "../../kinds/traits.ts";
import { isConditional } from "../meaning.ts";
import { type Connector, compareText, type End, type Shape } from "../model.ts";
import type { Route, Step } from "./types.ts";

export function valuesOf({ when }: Connector): unknown[] {
  return when === undefined ? [] : [when].flat();
}

export function isBounded({ connector }: Route): boolean {
  return connector.max !== undefined;
}

export function isPlain({ connector }: Route): boolean {
  return !isConditional(connector);
}

/** The order in which connectors are tried. It depends on nothing but their fields. */
function byPrecedence({ connector: a }: Route, { connector: b }: Route): number {
  const keys = ({ when, if: condition, order = Number.MAX_VALUE, max = Number.MAX_VALUE }: Connector): number[] => [
    when !== undefined ? 0 : condition !== undefined ? 1 : 2,
    order,
    Number(condition === undefined),
    max,
  ];
  const [first, second] = [keys(a), keys(b)];
  const difference = first.map((key, index) => key - (second[index] ?? 0)).find(Boolean);
  const text = ({ to, when, onError, errorMatch }: Connector): string =>
    JSON.stringify([to, when, onError, errorMatch]);
  return difference ?? compareText(text(a), text(b));
}

function sortRoutes(step: Step): void {
  step.routes.sort(byPrecedence);
  step.errorRoutes = step.routes.filter(({ connector }) => connector.onError);
  step.choices = step.routes.filter(({ connector }) => !connector.onError);
}

export function successorsOf(step: Step): Step[] {
  return step.routes.map(({ to }) => to);
}

/** Whether a run can end at a step: it has no way on, or none that lasts. */
export function canFinish(step: Step): boolean {
  return step.routes.every((route) => route.connector.onError || isBounded(route));
}

export function faultOn({ connector }: Route): Pick<Diagnostic, "shape" | "connector"> {
  return { shape: String(connector.from), connector: connector.id };
}

/** The steps among a workflow's members, each with the routes that leave it. */
export function stepsAmong(members: readonly Shape[], connectorsFrom: ReadonlyMap<End, readonly Connector[]>): Step[] {
  const candidates: StepShape[] = members.filter(canBeStep);
  const targets = new Set(candidates.flatMap(({ id }) => connectorsFrom.get(id) ?? []).map(({ to }) => to));
  const byId = new Map<End, Step>();
  for (const member of candidates) {
    const isStep = member.start || candidates.length === 1 || connectorsFrom.has(member.id) || targets.has(member.id);
    if (isStep) byId.set(member.id, { shape: member, routes: [], choices: [], errorRoutes: [] });
  }
  const steps = [...byId.values()];
  for (const step of steps) {
    for (const connector of connectorsFrom.get(step.shape.id) ?? []) {
      const to = byId.get(connector.to);
      if (to && !endsRun(step.shape)) step.routes.push({ connector, to });
    }
    sortRoutes(step);
  }
  return steps;
}

/** The steps at which a run could begin. A sound workflow has one. */
export function startsAmong(steps: readonly Step[]): Step[] {
  const entered = new Set(steps.flatMap(successorsOf));
  const marked = steps.filter(({ shape }) => shape.start);
  return marked.length > 0 ? marked : steps.filter((step) => !entered.has(step));
}

/** The loops that a run can enter and never leave. */
export function endlessLoops(start: Step): Step[][] {
  return components([start], successorsOf).filter((loop) => {
    const members = new Set(loop);
    return !loop.some((step) => canFinish(step) || successorsOf(step).some((next) => !members.has(next)));
  });
}
