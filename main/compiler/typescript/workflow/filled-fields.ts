import { groupBy } from "../../../../common/base/graph.ts";
import type { Step, Workflow } from "../../core/plan/types.ts";

type Fields = ReadonlySet<string>;

/** The fields that a step stores, each with whether it is never null or undefined then. */
type Stores = (step: Step) => ReadonlyMap<string, boolean>;

/** For each step, the fields that earlier steps have filled on every path to it. */
export function filledFields({ start, steps }: Pick<Workflow, "start" | "steps">, storesOf: Stores): Map<Step, Fields> {
  const stores = steps.flatMap((step) => [...storesOf(step)].map(([field, isSure]) => ({ step, field, isSure })));
  const filled = new Map(steps.map((step) => [step, new Set<string>()]));
  for (const [field, own] of groupBy(stores, (store) => store.field)) {
    if (!own.every(({ isSure }) => isSure)) continue;
    const open = stepsBefore(new Set(own.map(({ step }) => step)), start);
    for (const step of steps) if (!open.has(step)) filled.get(step)?.add(field);
  }
  return filled;
}

/** The steps that a run can reach before any of `fillers` has succeeded. It goes no further than `join`. */
function stepsBefore(fillers: ReadonlySet<Step>, start: Step | undefined, join?: Step): Set<Step> {
  const open = new Set(start ? [start] : []);
  const inBranches: Step[] = [];
  for (const step of open) {
    if (step === join) continue;
    const fills = fillers.has(step);
    const forked = new Set(step.fork?.branches.flatMap(({ routes }) => routes));
    for (const route of step.routes) if (route.connector.onError || (!fills && !forked.has(route))) open.add(route.to);
    if (!step.fork || fills) continue;
    // All branches run, so one that fills the field is enough.
    const meeting = step.fork.join;
    const branches = [...forked].map((route) => ({ route, reached: stepsBefore(fillers, route.to, meeting) }));
    const isFilled = branches.some(({ route, reached }) => route.connector.max === undefined && !reached.has(meeting));
    inBranches.push(...branches.flatMap(({ reached }) => [...reached].filter((inner) => inner !== meeting)));
    if (!isFilled) open.add(meeting);
  }
  return new Set([...open, ...inBranches]);
}
