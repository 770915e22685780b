import { groupBy } from "../base/graph.ts";
import { plural } from "../base/text.ts";
import { changesBetween, type PacketChanges, pathTo } from "../trace/packet-changes.ts";
import type { Span, Trace, TracedRun, TracedStep } from "../trace/records.ts";
import { RestoreError, restore } from "../trace/restore.ts";
import { isList, isSameSnapshot, type Snapshot, tagOf } from "../trace/snapshot.ts";
import type { Thrown } from "../trace/thrown.ts";
import { CaseError, type CaseRun, type CaseStep, forksOf, type TestCase } from "./case.ts";

/** Refuses a snapshot that is cut short, and takes the stacks, which change with every edit, out of its errors. */
function settled(snapshot: Snapshot, path: string, place: string): Snapshot {
  if (typeof snapshot !== "object" || snapshot === null) return snapshot;
  if (isList(snapshot)) return snapshot.map((item, index) => settled(item, `${path}.${index}`, place));
  const tag = tagOf(snapshot);
  if (tag?.$type === "omitted")
    throw new CaseError(`${place}, ${path} was too large to record (a packet may take about 256 KB).`);
  if (tag?.$type === "Error") return { ...tag, text: String(tag.text).replace(/\n {4}at [\s\S]*/, "") };
  return Object.fromEntries(
    Object.entries(snapshot).map(([key, field]) => [key, settled(field, tag ? path : pathTo(path, key), place)]),
  );
}

function thrownBy({ thrown, error }: Span): Thrown | undefined {
  return thrown ?? (error === undefined ? undefined : { value: error });
}

function targetsOf({ shape, connectors }: TracedStep): string[] {
  // The ids of an assembly from another file have a prefix, which a connector's id has only once.
  const prefix = shape.slice(0, shape.lastIndexOf("/") + 1);
  return connectors.map((id) => prefix + id.slice(id.indexOf("->", shape.length) + 2).replace(/#\d+$/, "")).sort();
}

/** A workflow returns its packet, which says nothing new, and may hold the changes of other branches. */
function returnedBy({ value, output }: TracedStep, inner: readonly TracedRun[] = []): Snapshot | undefined {
  const isOnePerItem = isList(value) && value.length === inner.length && inner.some(({ sharesPacket }) => sharesPacket);
  return isOnePerItem || isSameSnapshot(value, output) ? undefined : value;
}

function markInterrupted(steps: readonly CaseStep[], run: TracedRun): readonly CaseStep[] {
  if (run.status !== "failed") return steps;
  const forks = forksOf(steps);
  const last = steps.map((step) => forks.get(step)).at(-1);
  const endOf = ({ start, durationMs = 0 }: TracedStep): number => start + durationMs;
  // The other branches may throw the same error, as their signal's reason.
  const [culprit] = run.steps
    .filter((step) => step.connectors.length === 0 && isSameSnapshot(step.error, run.error))
    .sort((a, b) => endOf(a) - endOf(b));
  return steps.map((step, index) =>
    last !== undefined && forks.get(step) === last && run.steps[index] !== culprit
      ? { ...step, interrupted: true }
      : step,
  );
}

/** One run of a trace, with the runs within it. Throws a `CaseError` unless the trace has all of it. */
export function caseOf({ runs, droppedRuns }: Omit<Trace, "version">, root: TracedRun): TestCase {
  if (root.status === "running") throw new CaseError(`The run of ${root.workflow} has not finished.`);
  if (droppedRuns > 0)
    throw new CaseError(`The trace has dropped ${plural(droppedRuns, "run")}. Run ${root.workflow} by itself.`);
  const children = groupBy(runs, ({ parent }) => parent && `${parent.run}/${parent.visit}`);

  const stepOf = (run: TracedRun, step: TracedStep): CaseStep => {
    const { shape, label } = step;
    const input = settled(step.input, "packet", `Before step "${label}"`);
    const output = settled(step.output ?? input, "packet", `After step "${label}"`);
    // A run that its step did not wait for, or gave up on, is as far as chance took it.
    const end = step.start + (step.durationMs ?? 0) + 0.002;
    const inner = children
      .get(`${run.run}/${step.visit}`)
      ?.filter(({ start, durationMs = Infinity }) => start + durationMs <= end);
    const value = returnedBy(step, inner);
    return {
      step: shape,
      label: label === shape ? undefined : label,
      asked: step.model?.asked,
      ...(step.changes
        ? (settled({ ...step.changes }, "changes", `In step "${label}"`) as PacketChanges)
        : changesBetween(input, output)),
      returned: value === undefined ? undefined : settled(value, "the return value", `In step "${label}"`),
      threw: thrownBy(step),
      runs: inner?.length ? inner.map((child) => runOf(child, !child.sharesPacket)) : undefined,
      next: step.connectors.length > 0 ? targetsOf(step) : undefined,
    };
  };
  const runOf = (run: TracedRun, hasOwnPacket: boolean): CaseRun => {
    const { workflow, input, output = input, droppedSteps } = run;
    if (droppedSteps > 0) throw new CaseError(`The trace has dropped ${plural(droppedSteps, "step")} of ${workflow}.`);
    return {
      workflow: run.shape,
      label: workflow === run.shape ? undefined : workflow,
      packet: hasOwnPacket ? settled(input, "packet", `At the start of ${workflow}`) : undefined,
      steps: markInterrupted(
        run.steps.map((step) => stepOf(run, step)),
        run,
      ),
      result: hasOwnPacket ? settled(output, "packet", `At the end of ${workflow}`) : undefined,
      threw: thrownBy(run),
    };
  };

  const recorded = runOf(root, true);
  try {
    restore(root.input);
  } catch (error) {
    throw error instanceof RestoreError ? new CaseError(`The run cannot be started again: ${error.message}`) : error;
  }
  return { ...recorded, packet: root.input };
}
