import { dominance, groupBy, reachable } from "../../base/graph.ts";
import { titleOf } from "../../base/text.ts";
import { canFinish, isBounded, isPlain, successorsOf } from "./routes.ts";
import type { Branch, Fork, Route, Step } from "./types.ts";

/** The steps that can run from `start` on, before `stop`. */
function stepsBetween(start: Step, stop: Step | undefined): Set<Step> {
  return reachable(start === stop ? [] : [start], (step) => successorsOf(step).filter((next) => next !== stop));
}

type JoinFinder = (routes: readonly Route[]) => Step | undefined;

/** Finds the nearest step that every path from some connectors passes. */
function joinFinder(steps: readonly Step[]): JoinFinder {
  const entering = groupBy(
    steps.flatMap((from) => from.routes.map(({ to }) => ({ from, to }))),
    ({ to }) => to,
  );
  const last = steps.filter(canFinish);
  const { common } = dominance<Step | null>(null, (step) =>
    step ? (entering.get(step)?.map(({ from }) => from) ?? []) : last,
  );
  return (routes) => routes.map(({ to }): Step | null => to).reduce(common) ?? undefined;
}

/** Branches that meet before the others join there first. What is wrong comes back as text. */
function forkOf(step: Step, routes: readonly Route[], findJoin: JoinFinder): Fork | string {
  const join = findJoin(routes);
  if (!join) return "they do not all lead to one step, whichever way they go";
  let groups: { routes: Route[]; steps: Set<Step> }[] = [];
  let shared: Step | undefined;
  for (const route of routes) {
    const own = stepsBetween(route.to, join);
    if (own.has(step) || join === step) return "one of them leads back to where they part";
    const meeting = groups.filter(({ steps }) => [...own].some((other) => steps.has(other)));
    shared ??= [...own].find((other) => meeting[0]?.steps.has(other));
    const merged = {
      routes: [...meeting.flatMap((group) => group.routes), route],
      steps: new Set([...own, ...meeting.flatMap(({ steps }) => [...steps])]),
    };
    groups = [...groups.filter((group) => !meeting.includes(group)), merged];
  }
  const tangle = `more than one of them may run "${shared && titleOf(shared.shape)}" before they meet`;
  const branches: Branch[] = [];
  for (const group of groups) {
    const [only, second] = group.routes;
    if (only && !second) {
      branches.push({ ...group, start: only.to });
      continue;
    }
    const inner = findJoin(group.routes) === join ? tangle : forkOf(step, group.routes, findJoin);
    if (typeof inner === "string") return inner;
    branches.push({ ...group, start: inner.join, inner });
  }
  return { branches, join };
}

/**
 * Takes the plain connectors that run in parallel out of each step's choices, and finds where they join. Gives the
 * reason for each step whose branches cannot be joined. The graph must have no endless loop.
 */
export function planForks(start: Step): Map<Step, string> {
  const faults = new Map<Step, string>();
  const steps = [...stepsBetween(start, undefined)];
  const forking = steps.filter(({ choices }) => choices.filter(isPlain).length > 1);
  if (forking.length === 0) return faults;
  const findJoin = joinFinder(steps);
  const lastBefore = dominance(start, successorsOf).common;
  for (const step of forking) {
    const plain = step.choices.filter(isPlain);
    const join = findJoin(plain);
    // A counted way back is a loop, and goes first: straight back to an earlier step, then round by other steps.
    const counted = plain.filter(isBounded);
    const loops = new Set([
      ...counted.filter(({ to }) => lastBefore(to, step) === to),
      ...counted.filter(({ to }) => stepsBetween(to, join).has(step)),
    ]);
    const parallel = plain.filter((route) => !loops.has(route));
    step.choices = [...step.choices.filter((route) => !isPlain(route)), ...loops, ...parallel];
    if (parallel.length < 2) continue;
    const fork = forkOf(step, parallel, findJoin);
    if (typeof fork === "string") {
      faults.set(step, fork);
      continue;
    }
    step.fork = fork;
    step.choices = step.choices.filter((route) => !parallel.includes(route));
  }
  return faults;
}

/** The routes that leave a step at once, whether or not they have been found to join. */
export function parallelRoutesOf({ fork, choices }: Step): Route[] {
  if (fork) return fork.branches.flatMap(({ routes }) => routes);
  const plain = choices.filter((route) => isPlain(route) && !isBounded(route));
  return plain.length > 1 ? plain : [];
}
