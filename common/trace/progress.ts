import { groupBy } from "../base/graph.ts";
import type { Span, TracedRun, TracedStep } from "./records.ts";

/** A line of a trace: a run, or one of its steps. */
export interface Moment {
  readonly run: TracedRun;
  readonly step?: TracedStep;
  readonly depth: number;
}

/** What the canvas shows of a run. */
export interface Progress {
  readonly steps: ReadonlyMap<string, Span["status"]>;
  readonly connectors: ReadonlySet<string>;
  readonly current?: string;
  /** The trigger that started it. */
  readonly trigger?: string;
}

/** Every run, each followed by its steps, with a nested run under the step that started it. */
export function momentsOf(runs: readonly TracedRun[]): Moment[] {
  const children = groupBy(runs, ({ parent }) => parent && `${parent.run}/${parent.visit}`);
  const moments: Moment[] = [];
  const listed = new Set<TracedRun>();
  const list = (run: TracedRun, depth: number): void => {
    listed.add(run);
    moments.push({ run, depth });
    for (const step of run.steps) {
      moments.push({ run, step, depth: depth + 1 });
      // A workflow that keeps starting itself is listed afresh, rather than ever further in.
      if (depth < 40) for (const child of children.get(`${run.run}/${step.visit}`) ?? []) list(child, depth + 2);
    }
  };
  for (const run of runs) if (!listed.has(run)) list(run, 0);
  return moments;
}

/** How far the outermost run around a moment had come by then; or, if `isWhole` or it is a run, in all. */
export function progressAt(moments: readonly Moment[], index: number, isWhole: boolean): Progress {
  const chosen = isWhole ? undefined : moments[index]?.step;
  const [steps, connectors] = [new Map<string, Span["status"]>(), new Set<string>()];
  let first = index;
  while (first > 0 && moments[first]?.depth !== 0) first--;
  for (let at = first + 1; moments[at]?.depth; at++) {
    const step = moments[at]?.step;
    if (!step || (chosen && step.start > chosen.start)) continue;
    const isOver = !chosen || (step !== chosen && step.start + (step.durationMs ?? Infinity) <= chosen.start + 0.001);
    steps.set(step.shape, isOver || step === chosen ? step.status : "running");
    if (isOver) for (const id of step.connectors) connectors.add(id);
  }
  return { steps, connectors, current: chosen?.shape, trigger: moments[first]?.run.trigger };
}
