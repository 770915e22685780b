import { components, reachable } from "../../../../common/base/graph.ts";
import { isBounded, successorsOf } from "../../../../common/diagram/steps/routes.ts";
import type { Route, Step, Workflow } from "./types.ts";

interface Loop {
  readonly members: ReadonlySet<Step>;
  /** The members at which a run can come in. */
  readonly heads: ReadonlySet<Step>;
}

/** The innermost loop on which a connector lies. Cutting the ways back to a loop's heads leaves the loops within it. */
function innermostLoop({ steps, start }: Workflow, from: Step, { to }: Route): Loop | undefined {
  let loop: Loop | undefined;
  while (!loop?.heads.has(to)) {
    const outer = loop;
    const onward = (step: Step): Step[] =>
      successorsOf(step).filter((next) => !outer || (outer.members.has(next) && !outer.heads.has(next)));
    const members = new Set(components([to], onward).at(-1));
    if (!members.has(from)) break;
    const entered = [start, ...steps.filter((step) => !members.has(step)).flatMap(successorsOf)];
    const heads = new Set(entered.filter((step): step is Step => step !== undefined && members.has(step)));
    if (heads.size === 0) break;
    loop = { members, heads };
  }
  return loop;
}

/** The connectors that enter the loop of another. Loops that share a head are told apart by the steps of their rounds. */
function entriesOfLoop(workflow: Workflow, from: Step, route: Route): Route[] {
  const loop = innermostLoop(workflow, from, route);
  if (!loop) return [];
  const { members, heads } = loop;
  const before = (step: Step): Step[] => [...members].filter((other) => successorsOf(other).includes(step));
  const round = new Set([
    ...reachable([from], (step) => (heads.has(step) ? [] : before(step))),
    ...reachable([route.to], (step) => (heads.has(step) ? [] : successorsOf(step).filter((next) => members.has(next)))),
  ]);
  // What runs beside a step of the round is part of the round.
  for (const { fork } of round) {
    const beside = fork?.branches.flatMap(({ steps }) => [...steps]) ?? [];
    if (beside.some((step) => round.has(step))) for (const step of beside) round.add(step);
  }
  return workflow.steps
    .filter((step) => !round.has(step))
    .flatMap(({ routes }) => routes.filter(({ to }) => heads.has(to) && round.has(to)));
}

/** For each connector that enters a loop, those whose count starts over there. */
export function restartsOf(workflow: Workflow): Map<Route, Route[]> {
  const restarts = new Map<Route, Route[]>();
  for (const step of workflow.steps)
    for (const route of step.routes.filter((other) => isBounded(other) && other.connector.maxPer === "entry"))
      for (const entry of entriesOfLoop(workflow, step, route))
        restarts.set(entry, [...(restarts.get(entry) ?? []), route]);
  return restarts;
}
