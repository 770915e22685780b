import type { Diagnostic } from "../../base/diagnostic.ts";
import { components } from "../../base/graph.ts";
import type { StepShape } from "../../kinds/shape.ts";
import { canBeStep, endsRun, isTrigger } from "../../kinds/traits.ts";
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
  const triggers = members.filter(isTrigger).sort((a, b) => compareText(a.id, b.id));
  const leaving = ({ id }: Shape): readonly Connector[] => connectorsFrom.get(id) ?? [];
  const targets = new Set([...candidates, ...triggers].flatMap(leaving).map(({ to }) => to));
  const byId = new Map<End, Step>();
  for (const member of candidates) {
    const isStep = member.start || candidates.length === 1 || connectorsFrom.has(member.id) || targets.has(member.id);
    if (isStep) byId.set(member.id, { shape: member, triggers: [], routes: [], choices: [], errorRoutes: [] });
  }
  for (const trigger of triggers) for (const { to } of leaving(trigger)) byId.get(to)?.triggers.push(trigger);
  const steps = [...byId.values()];
  for (const step of steps) {
    for (const connector of leaving(step.shape)) {
      const to = byId.get(connector.to);
      if (to && !endsRun(step.shape)) step.routes.push({ connector, to });
    }
    sortRoutes(step);
  }
  return steps;
}

/**
 * The steps at which `Execute` could begin. A sound workflow has one. A step that a trigger points at is a way in of
 * its own, and counts only if there is no other: then that of the first trigger does.
 */
export function startsAmong(steps: readonly Step[]): Step[] {
  const entered = new Set(steps.flatMap(successorsOf));
  const marked = steps.filter(({ shape }) => shape.start);
  if (marked.length > 0) return marked;
  const open = steps.filter((step) => !entered.has(step));
  const untriggered = open.filter(({ triggers }) => triggers.length === 0);
  if (untriggered.length > 0) return untriggered;
  return (open.length > 0 ? open : steps.filter(({ triggers }) => triggers.length > 0))
    .sort((a, b) => compareText(a.triggers[0]?.id ?? "", b.triggers[0]?.id ?? ""))
    .slice(0, 1);
}

/** A step from which all can be reached that a run can. If triggers lead in elsewhere than at `start`, it is made up. */
export function rootOf(start: Step, steps: readonly Step[]): Step {
  const others = steps.filter((step) => step !== start && step.triggers.length > 0);
  if (others.length === 0) return start;
  const routes = [start, ...others].map((to) => ({ to, connector: { id: "", from: "", to: to.shape.id } }));
  return { shape: start.shape, triggers: [], routes, choices: [], errorRoutes: [] };
}

/** The loops that a run can enter and never leave. */
export function endlessLoops(start: Step): Step[][] {
  return components([start], successorsOf).filter((loop) => {
    const members = new Set(loop);
    return !loop.some((step) => canFinish(step) || successorsOf(step).some((next) => !members.has(next)));
  });
}

/** Whether a route is taken only when those before it are not, which the picture calls "else". */
export function isFallback({ choices: [first] }: Step, route: Route): boolean {
  return first !== undefined && (!isPlain(first) || isBounded(first)) && route !== first && isPlain(route);
}
