// Whether some steps can be cut out of their workflow without a change in what it does.

import { reachable } from "../../../../common/base/graph.ts";
import { listOf, titleOf } from "../../../../common/base/text.ts";
import { canFinish, isBounded, successorsOf } from "../../../../common/diagram/steps/routes.ts";
import type { Boundary } from "../../../../common/edit/extract-workflow.ts";
import { endsRun } from "../../../../common/kinds/traits.ts";
import type { Route, Step, Workflow } from "../../core/plan/types.ts";

interface Crossing extends Route {
  readonly from: Step;
}

export interface Part extends Boundary {
  /** The steps as a graph of their own, each by the step that it copies. Every way out leads to `exit`. */
  readonly graph: { readonly start: Step; readonly exit: Step; readonly copies: ReadonlyMap<Step, Step> };
  /** The routes that move along with the steps. */
  readonly routes: readonly Crossing[];
}

function titles(steps: Iterable<Step>): string {
  return listOf([...steps].map(({ shape }) => titleOf(shape)));
}

function graphOf(steps: ReadonlySet<Step>, first: Step): Part["graph"] {
  const exit: Step = { shape: first.shape, triggers: [], routes: [], choices: [], errorRoutes: [] };
  const copies = new Map([...steps].map((step): [Step, Step] => [step, { ...step, routes: [], fork: undefined }]));
  for (const [step, copy] of copies) {
    const routes = new Map(step.routes.map((route) => [route, { ...route, to: copies.get(route.to) ?? exit }]));
    copy.routes.push(...routes.values());
    if (canFinish(step)) copy.routes.push({ connector: { id: "", from: step.shape.id, to: "" }, to: exit });
    const branches = step.fork?.branches.map((branch) => ({
      ...branch,
      routes: branch.routes.flatMap((route) => routes.get(route) ?? []),
    }));
    if (step.fork && branches) copy.fork = { branches, join: copies.get(step.fork.join) ?? exit };
  }
  return { start: copies.get(first) ?? exit, exit, copies };
}

function checkWaysOut(steps: ReadonlySet<Step>, leaving: readonly Crossing[], needsEnd: boolean): void {
  const failing = leaving.find(({ connector }) => connector.onError);
  if (failing)
    throw new Error(`An error route leaves the selection. Select ${titles([failing.to])} too, or fewer steps.`);
  const targets = new Set(leaving.map(({ to }) => to));
  if (needsEnd && targets.size > 1)
    throw new Error(`The selection leads on to ${titles(targets)}, but a workflow has one way out.`);
  const final = [...steps].find((step) => canFinish(step) && (needsEnd || !leaving.some(({ from }) => from === step)));
  if (final && leaving.length > 0)
    throw new Error(`The run can finish at ${titles([final])}, but after a call it would go on. Leave that step out.`);
}

/**
 * It throws an error that says what to select instead. `readsError` says which steps look at `step.error`. The
 * connectors from triggers are not among those that it gives.
 */
export function partOf(workflow: Workflow, steps: ReadonlySet<Step>, readsError: (step: Step) => boolean): Part {
  const all = workflow.steps.flatMap((from) => from.routes.map((route): Crossing => ({ ...route, from })));
  const entering = all.filter(({ from, to }) => !steps.has(from) && steps.has(to));
  const leaving = all.filter(({ from, to }) => steps.has(from) && !steps.has(to));
  const within = all.filter(({ from, to }) => steps.has(from) && steps.has(to));
  const entries = new Set([
    ...[...steps].filter((step) => step === workflow.start || step.triggers.length > 0),
    ...entering.map(({ to }) => to),
  ]);
  const [first] = entries;
  if (!first || entries.size > 1)
    throw new Error(`A run can enter the selection at ${titles(entries)}, but a workflow has one first step.`);
  if (endsRun(first.shape)) throw new Error("Select at least one step that does something.");

  // A last step's connectors can leave the call just as well, unless they ask what that step returned.
  const sources = new Set(leaving.map(({ from }) => from));
  const needsEnd =
    sources.size > 1 ||
    within.some(({ from }) => sources.has(from)) ||
    leaving.some(({ connector }) => connector.when !== undefined);
  checkWaysOut(steps, leaving, needsEnd);
  const routes = needsEnd ? [...within, ...leaving] : within;

  const later = reachable(
    leaving.map(({ to }) => to),
    successorsOf,
  );
  const counted = routes.find((route) => isBounded(route) && route.connector.maxPer !== "entry");
  if (counted && later.has(first))
    throw new Error(
      `The \`max\` after ${titles([counted.from])} would start over at each call. Select the whole loop.`,
    );
  for (const { from, to } of all.filter(({ connector }) => connector.onError)) {
    const isAcross = (step: Step): boolean => steps.has(step) !== steps.has(from);
    const reader = [...reachable([to], successorsOf)].find((step) => isAcross(step) && readsError(step));
    if (reader)
      throw new Error(`${titles([reader])} reads the error of ${titles([from])}, so they must stay in one workflow.`);
  }
  const ids = (side: readonly Crossing[]): string[] => side.map(({ connector }) => connector.id);
  return {
    first: first.shape.id,
    entering: ids(entering),
    leaving: ids(leaving),
    needsEnd,
    needsStart: within.some(({ to }) => to === first),
    graph: graphOf(steps, first),
    routes,
  };
}
