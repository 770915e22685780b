import { groupBy } from "../base/graph.ts";
import { titleOf } from "../base/text.ts";
import { pathsOf, pathTo } from "../trace/packet-changes.ts";
import type { Snapshot } from "../trace/snapshot.ts";
import { type CaseRun, type CaseStep, type TestCase, wasRefused } from "./case.ts";
import { type RacedPaths, type ReplayedDiagram, racedPathsIn } from "./races.ts";
import { isWithin, type Mismatch, ValueComparer } from "./values.ts";

export interface Difference extends Mismatch {
  /** The step's id and label; absent if every step agrees, and the outcome does not. */
  readonly step?: string;
  readonly label?: string;
  /** How often the step had run by then, this time included. */
  readonly occurrence?: number;
  readonly message: string;
}

/** Takes from `left` the run that is the counterpart of `run`: one that began on the same packet, if there is one. */
export function claimRun(
  left: CaseRun[],
  run: Pick<CaseRun, "workflow" | "packet">,
  values: ValueComparer,
): CaseRun | undefined {
  const isOfWorkflow = ({ workflow }: CaseRun): boolean => workflow === run.workflow;
  const same = left.findIndex((other) => isOfWorkflow(other) && !values.compare(other.packet, run.packet, "packet"));
  const at = same >= 0 ? same : left.findIndex(isOfWorkflow);
  return at >= 0 ? left.splice(at, 1)[0] : undefined;
}

/** Each step with the count of its turns so far, which names it however parallel branches interleave. */
function counted(steps: readonly CaseStep[]): [step: CaseStep, occurrence: number][] {
  const counts = new Map<string, number>();
  return steps.map((step) => {
    const occurrence = (counts.get(step.step) ?? 0) + 1;
    counts.set(step.step, occurrence);
    return [step, occurrence];
  });
}

function changeAt({ set, append, unset }: CaseStep, path: string): Snapshot | undefined {
  if (unset?.includes(path)) return { $type: "deleted" };
  return set && path in set ? set[path] : append?.[path];
}

class Comparison {
  private readonly values: ValueComparer;
  private readonly raced: RacedPaths;
  private readonly setting: ReplayedDiagram;

  constructor(expected: TestCase, actual: CaseRun, setting: ReplayedDiagram) {
    this.setting = setting;
    this.raced = racedPathsIn([expected, actual], setting);
    this.values = new ValueComparer([...(expected.ignore ?? []), ...this.raced.unknown], this.raced.unordered);
  }

  ofRuns(expected: CaseRun, actual: CaseRun): Difference | undefined {
    const start = this.values.compare(expected.packet, actual.packet, "packet");
    if (start) return { ...start, message: `${actual.label ?? actual.workflow} got another packet` };
    const [first, actualFirst] = [expected.steps[0], actual.steps[0]];
    if (first && first.step !== actualFirst?.step) {
      const mismatch = { field: "start", expected: first.step, actual: actualFirst?.step };
      return this.at(first, 1, "is no longer the first step", mismatch);
    }
    const ran = groupBy(actual.steps, ({ step }) => step);
    const wasInterrupted = actual.steps.some(({ interrupted }) => interrupted);
    for (const [step, occurrence] of counted(expected.steps)) {
      if (step.interrupted) continue;
      const other = ran.get(step.step)?.[occurrence - 1];
      // Where a parallel branch has failed, the others stop by chance, so it is the one to be named.
      if (wasInterrupted && (!other || other.interrupted)) continue;
      const difference = other
        ? this.ofSteps(step, other, occurrence)
        : this.at(step, occurrence, "did not run", { field: pathTo("steps", step.step), expected: step.step });
      if (difference) return difference;
    }
    const threw = this.values.compare(expected.threw, actual.threw, "threw");
    if (threw) return { ...threw, message: `${actual.label ?? actual.workflow} ended otherwise` };
    const result = this.values.compare(expected.result, actual.result, "packet");
    return result && { ...result, message: `The final packet of ${actual.label ?? actual.workflow} differs` };
  }

  private at({ step, label }: CaseStep, occurrence: number, what: string, mismatch: Mismatch): Difference {
    const shape = this.setting.shapes.get(step);
    const title = shape ? titleOf(shape) : (label ?? step);
    const turn = occurrence > 1 ? ` on its turn ${occurrence}` : "";
    return { step, label: title, occurrence, message: `Step "${title}" ${what}${turn}`, ...mismatch };
  }

  private ofSteps(expected: CaseStep, actual: CaseStep, occurrence: number): Difference | undefined {
    const own = (part: "threw" | "returned" | "next"): Mismatch | undefined =>
      this.values.compare(expected[part], actual[part], `${pathTo("steps", expected.step)}.${part}`);
    const at = (what: string, mismatch: Mismatch | undefined): Difference | undefined =>
      mismatch && this.at(expected, occurrence, what, mismatch);
    const next = at("led elsewhere", own("next"));
    if (this.setting.stubs.has(expected.step)) {
      return (wasRefused(actual) ? at("could not be answered from the record", own("threw")) : undefined) ?? next;
    }
    const { into, concurrency = 1 } = this.setting.shapes.get(expected.step) ?? {};
    const left = [...(actual.runs ?? [])];
    const runs = concurrency > 1 && expected.threw ? [] : (expected.runs ?? []);
    for (const run of runs) {
      const other = claimRun(left, run, this.values);
      const difference = other && this.ofRuns(run, other);
      if (difference) return difference;
    }
    const namesOf = (step: CaseStep): string[] => (step.runs ?? []).map(({ workflow }) => workflow).sort();
    const threw = actual.threw ? (expected.threw ? "threw something else" : "threw") : "no longer throws";
    return (
      at(threw, own("threw")) ??
      at(
        "ran other workflows",
        expected.threw
          ? undefined
          : this.values.compare(namesOf(expected), namesOf(actual), `${pathTo("steps", expected.step)}.runs`),
      ) ??
      at("changed the packet differently", this.ofChanges(expected, actual)) ??
      // What goes `into` a field has been compared, or ignored, there.
      at("returned something else", into === undefined ? own("returned") : undefined) ??
      next
    );
  }

  private ofChanges(expected: CaseStep, actual: CaseStep): Mismatch | undefined {
    for (const path of new Set([...pathsOf(expected), ...pathsOf(actual)])) {
      const bothAppend = expected.append?.[path] && actual.append?.[path];
      if (!bothAppend && this.raced.shared.some((outer) => isWithin(path, outer))) continue;
      const mismatch = this.values.compare(changeAt(expected, path), changeAt(actual, path), path);
      if (mismatch) return mismatch;
    }
    return undefined;
  }
}

/** The first step, in the case's order, at which a run departs from it. */
export function firstDifference(expected: TestCase, actual: CaseRun, setting: ReplayedDiagram): Difference | undefined {
  return new Comparison(expected, actual, setting).ofRuns(expected, actual);
}
