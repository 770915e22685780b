import { groupBy } from "../base/graph.ts";
import type { StepShape } from "../kinds/shape.ts";
import { keysOf, pathsOf, pathTo } from "../trace/packet-changes.ts";
import { type CaseRun, type CaseStep, forksOf, stepsWithin } from "./case.ts";
import { isWithin } from "./values.ts";

/** The paths of a packet in which timing has a say. */
export interface RacedPaths {
  /** Written by steps or items that run at once: which of them did what can vary, but not the sum of it. */
  readonly shared: string[];
  /** Lists within these are filled in any order. */
  readonly unordered: string[];
  /** Cannot be compared at all. */
  readonly unknown: string[];
}

export interface ReplayedDiagram {
  readonly shapes: ReadonlyMap<string, StepShape>;
  /** The ids of the steps that are answered from the record. */
  readonly stubs: ReadonlySet<string>;
}

function outerPaths(path: string): string[] {
  const [root = "", ...keys] = keysOf(path);
  const paths = [root];
  for (const key of keys) paths.push(pathTo(paths.at(-1) ?? "", key));
  return paths;
}

/** The paths that one of the steps writes, and another writes at or within. */
function contestedBy(steps: readonly CaseStep[]): string[] {
  const writes = steps.flatMap((step) => pathsOf(step).map((path) => ({ step, path })));
  const writers = groupBy(writes, ({ path }) => path);
  return writes.flatMap(({ step, path }) =>
    outerPaths(path).filter((outer) => writers.get(outer)?.some((other) => other.step !== step)),
  );
}

function innermost(step: CaseStep): CaseStep[] {
  const inner = (step.runs ?? []).filter(({ packet }) => packet === undefined).flatMap(({ steps }) => steps);
  return inner.length > 0 ? inner.flatMap(innermost) : [step];
}

function runsWithin(run: CaseRun): CaseRun[] {
  return [run, ...stepsWithin(run).flatMap(({ runs = [] }) => runs)];
}

export function racedPathsIn(records: readonly CaseRun[], { shapes, stubs }: ReplayedDiagram): RacedPaths {
  const [shared, unordered, unknown] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const contest = (steps: readonly CaseStep[]): void => {
    // The record has only the value that a stub left, which may have been built on another branch's.
    const fixed = steps.flatMap(({ step, set = {} }) => (stubs.has(step) ? Object.keys(set) : []));
    for (const path of contestedBy(steps)) {
      shared.add(path);
      if (fixed.includes(path)) unknown.add(path);
    }
  };
  for (const { steps } of records.flatMap(runsWithin)) {
    const forks = forksOf(steps);
    for (const fork of groupBy(forks.keys(), (step) => forks.get(step)).values()) contest(fork.flatMap(innermost));
    for (const step of steps) {
      const { forEach, concurrency = 1, into } = shapes.get(step.step) ?? {};
      const isConcurrent = forEach !== undefined && concurrency > 1;
      if (step.interrupted || (isConcurrent && step.threw)) for (const path of pathsOf(step)) unknown.add(path);
      if (!isConcurrent) continue;
      contest(innermost(step));
      const isOwn = (path: string): boolean => into === undefined || !isWithin(path, `packet.${into}`);
      for (const path of pathsOf(step).filter(isOwn)) (step.append?.[path] ? shared : unordered).add(path);
    }
  }
  return { shared: [...shared], unordered: [...unordered, ...shared], unknown: [...unknown] };
}
