import type { Connector } from "../../../common/diagram/model.ts";
import { canFinish } from "../../../common/diagram/steps/routes.ts";
import type { Route, Step } from "../../compiler/core/plan/types.ts";

/** Each decision doubles the paths, so they are bounded: by number, and in a very long workflow by their steps in all. */
const MOST_PATHS = 100;
const MOST_STEPS = 20_000;

/** A connector's ends and its conditions. `parallel` says that its siblings are taken at the same time. */
export type Turn = Pick<Connector, "when" | "if" | "order" | "max" | "maxPer" | "onError" | "errorMatch"> & {
  readonly from: string;
  readonly to: string;
  readonly parallel?: true;
};

export interface Path {
  /** Ids, from the first step on. None comes twice. */
  readonly steps: readonly string[];
  /** The connectors along it that have a condition or a count, or that start a parallel branch. */
  readonly turns: readonly Turn[];
  /** The earlier step to which it goes back. Without one, the run ends. */
  readonly loopsTo?: string;
}

function turnOf(step: Step, route: Route): Turn | undefined {
  const { when, if: condition, order, max, maxPer, onError, errorMatch } = route.connector;
  const parallel = step.fork?.branches.some(({ routes }) => routes.includes(route)) || undefined;
  const terms = { when, if: condition, order, max, maxPer, onError, errorMatch, parallel };
  return Object.values(terms).some((term) => term !== undefined)
    ? { from: step.shape.id, to: route.to.shape.id, ...terms }
    : undefined;
}

/** Walks without recursion, because a chain may be thousands of steps long. */
function* allPaths(start: Step): Generator<Path> {
  const trail: { step: Step; entered?: Turn; waiting: Route[] }[] = [];
  const passed = new Set<Step>();
  const here = (last?: Turn): Path => ({
    steps: trail.map(({ step }) => step.shape.id),
    turns: [...trail.map(({ entered }) => entered), last].filter((turn) => turn !== undefined),
  });
  function* enter(step: Step, entered?: Turn): Generator<Path> {
    const ordinary = step.routes.filter((route) => !step.errorRoutes.includes(route));
    trail.push({ step, entered, waiting: [...ordinary, ...step.errorRoutes] });
    passed.add(step);
    if (canFinish(step)) yield here();
  }
  yield* enter(start);
  for (let top = trail.at(-1); top; top = trail.at(-1)) {
    const route = top.waiting.shift();
    if (!route) {
      passed.delete(top.step);
      trail.pop();
    } else if (passed.has(route.to)) yield { ...here(turnOf(top.step, route)), loopsTo: route.to.shape.id };
    else yield* enter(route.to, turnOf(top.step, route));
  }
}

export function pathsFrom(start: Step | undefined): { paths: Path[]; pathsCut: boolean } {
  const paths: Path[] = [];
  let steps = 0;
  for (const path of start ? allPaths(start) : []) {
    if (paths.length === MOST_PATHS || steps > MOST_STEPS) return { paths, pathsCut: true };
    paths.push(path);
    steps += path.steps.length;
  }
  return { paths, pathsCut: false };
}
