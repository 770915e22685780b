import { oneLine } from "../base/text.ts";
import { summaryOf } from "./changes.ts";
import type { FailedRun, HistoryPlace, HistorySummary, StepStats, Tally, WorkflowStats } from "./history.ts";
import type { Span, Trace, TracedRun } from "./records.ts";
import { isSameSnapshot } from "./snapshot.ts";

const MOST_FAILED = 1000;
const LONGEST_MESSAGE = 300;

export function formatDuration(ms: number): string {
  if (ms >= 120_000) return `${(ms / 60_000).toFixed(0)} min`;
  if (ms < 0.05) return "<0.1 ms";
  return ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
}

/** The step that threw what ended a run. A step that calls a workflow ends after the one within that threw. */
export function culpritOf(runs: readonly TracedRun[]): TracedRun["steps"][number] | undefined {
  const endOf = ({ start, durationMs = 0 }: Span): number => start + durationMs;
  const failed = runs.flatMap(({ steps }) => steps).filter(({ status }) => status === "failed");
  const unhandled = failed.filter(({ connectors }) => connectors.length === 0).sort((a, b) => endOf(a) - endOf(b));
  return unhandled.find(({ error }) => isSameSnapshot(error, runs[0]?.error));
}

class Timings {
  private readonly durations: number[] = [];
  private count = 0;
  private failures = 0;

  add({ status, durationMs }: Span): void {
    this.count++;
    if (status === "failed") this.failures++;
    if (durationMs !== undefined) this.durations.push(durationMs);
  }

  /** Percentiles are by nearest rank, so each is a time that was measured. */
  get tally(): Tally {
    const sorted = Float64Array.from(this.durations).sort();
    const at = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? 0;
    return { count: this.count, failures: this.failures, medianMs: at(0.5), p95Ms: at(0.95) };
  }
}

type Counted<Stats> = { -readonly [Field in Exclude<keyof Stats, keyof Tally>]: Stats[Field] } & { timings: Timings };

/** Adds up traces, and keeps none of their packets. */
export class Statistics {
  unreadable = 0;
  private readonly workflows = new Map<string, Counted<WorkflowStats>>();
  private readonly steps = new Map<string, Counted<StepStats>>();
  private readonly connectors = new Map<string, number>();
  private readonly failed: FailedRun[] = [];
  private runs = 0;
  private failures = 0;
  private from = Infinity;
  private to = -Infinity;

  add({ runs }: Trace, place: HistoryPlace): void {
    const [root] = runs;
    if (!root) return;
    this.runs++;
    [this.from, this.to] = [Math.min(this.from, root.start), Math.max(this.to, root.start)];
    for (const run of runs) this.addRun(run);
    if (root.status !== "failed") return;
    this.failures++;
    const { workflow, start, thrown, error = null } = root;
    const text = thrown && "message" in thrown ? `${thrown.name}: ${thrown.message}` : summaryOf(error);
    const message = oneLine(text.slice(0, LONGEST_MESSAGE));
    this.failed.push({ place, workflow, start, label: culpritOf(runs)?.label, message });
    if (this.failed.length >= 2 * MOST_FAILED) this.keepLatestFailures();
  }

  get summary(): HistorySummary {
    const { runs, failures, unreadable } = this;
    const date = (time: number): string | null => (runs > 0 ? new Date(time).toISOString() : null);
    const workflows = [...this.workflows.values()].map(({ timings, ...rest }) => ({ ...rest, ...timings.tally }));
    const order = workflows.map(({ workflow }) => workflow);
    const steps = [...this.steps.values()]
      .map(({ timings, workflow, step, label, ...rest }) => ({ workflow, step, label, ...timings.tally, ...rest }))
      .sort((a, b) => order.indexOf(a.workflow) - order.indexOf(b.workflow));
    const stats = { runs, failures, from: date(this.from), to: date(this.to), unreadable, workflows, steps };
    return { stats, failed: this.keepLatestFailures(), connectors: [...this.connectors] };
  }

  private keepLatestFailures(): FailedRun[] {
    this.failed.sort((a, b) => b.start - a.start).splice(MOST_FAILED);
    return this.failed;
  }

  private addRun(run: TracedRun): void {
    const { workflow, shape } = run;
    const whole = this.workflows.get(shape) ?? { workflow, shape, timings: new Timings() };
    this.workflows.set(shape, whole);
    whole.workflow = workflow;
    whole.timings.add(run);
    for (const span of run.steps) {
      const { shape: step, label, attempts, model } = span;
      const zeros = { retries: 0, inputTokens: 0, outputTokens: 0 };
      const counted = this.steps.get(step) ?? { workflow, step, label, ...zeros, timings: new Timings() };
      this.steps.set(step, counted);
      // A step that has been renamed goes by its latest name.
      [counted.workflow, counted.label] = [workflow, label];
      counted.timings.add(span);
      counted.retries += attempts - 1;
      counted.inputTokens += model?.inputTokens ?? 0;
      counted.outputTokens += model?.outputTokens ?? 0;
      for (const id of span.connectors) this.connectors.set(id, (this.connectors.get(id) ?? 0) + 1);
    }
  }
}
