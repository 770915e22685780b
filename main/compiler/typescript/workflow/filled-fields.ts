import type { Step, Workflow } from "../../core/plan/types.ts";

type Fields = ReadonlySet<string>;

function intoField({ shape }: Step): string | undefined {
  return shape.into?.replace(/^packet\./, "");
}

/**
 * For each step, the fields that `into` has filled on every path to it. `givesValue` says whether a step's result
 * is never null or undefined.
 */
export function filledFields({ start, steps }: Workflow, givesValue: (step: Step) => boolean): Map<Step, Fields> {
  const doubtful = new Set(steps.filter((step) => !givesValue(step)).map(intoField));
  const candidates = new Set(steps.flatMap((step) => intoField(step) ?? []).filter((field) => !doubtful.has(field)));
  const filled = new Map(steps.map((step) => [step, new Set<string>()]));
  for (const field of candidates) {
    const open = stepsBefore(field, start);
    for (const step of steps) if (!open.has(step)) filled.get(step)?.add(field);
  }
  return filled;
}

/** The steps that a run can reach while a field is still unfilled. It goes no further than `join`. */
function stepsBefore(field: string, start: Step | undefined, join?: Step): Set<Step> {
  const open = new Set(start ? [start] : []);
  const inBranches: Step[] = [];
  for (const step of open) {
    if (step === join) continue;
    const fills = intoField(step) === field;
    const forked = new Set(step.fork?.branches.flatMap(({ routes }) => routes));
    for (const route of step.routes) if (route.connector.onError || (!fills && !forked.has(route))) open.add(route.to);
    if (!step.fork || fills) continue;
    // All branches run, so one that fills the field is enough.
    const meeting = step.fork.join;
    const branches = [...forked].map((route) => ({ route, reached: stepsBefore(field, route.to, meeting) }));
    const isFilled = branches.some(({ route, reached }) => route.connector.max === undefined && !reached.has(meeting));
    inBranches.push(...branches.flatMap(({ reached }) => [...reached].filter((inner) => inner !== meeting)));
    if (!isFilled) open.add(meeting);
  }
  return new Set([...open, ...inBranches]);
}
