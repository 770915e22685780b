import { endModelText, recordModel } from "./model-record.ts";
import type { Ending, Span, Trace, TracedRun, TracedStep, TraceEvent } from "./records.ts";
import { TRACE_VERSION } from "./records.ts";

const MOST_CHARACTERS = 32 * 1024 * 1024;
const MOST_FAILURES = 10;

interface Entry {
  readonly run: TracedRun;
  /** The step that last started or ended. */
  latest?: TracedStep;
}

function finish(span: Span, { time, packet, error, thrown }: Ending & { time: number }): void {
  span.status = error === undefined ? "succeeded" : "failed";
  span.durationMs = Math.round((time - span.start) * 1000) / 1000;
  span.output = packet;
  span.error = error;
  span.thrown = thrown;
}

/** Gathers events into runs and steps. When it is full, it forgets the oldest. */
export class TraceLog {
  droppedRuns = 0;
  /** About how many characters it holds. */
  size = 0;
  private readonly entries = new Map<number, Entry>();
  private readonly sizes = new WeakMap<Span, number>();
  private readonly limit: number;

  constructor(limit = MOST_CHARACTERS) {
    this.limit = limit;
  }

  get runs(): TracedRun[] {
    return [...this.entries.values()].map(({ run }) => run);
  }

  run(number: number | undefined): TracedRun | undefined {
    return this.entries.get(number ?? 0)?.run;
  }

  add(event: TraceEvent): void {
    const changed = this.record(event);
    if (!changed) return;
    const size = JSON.stringify(event).length;
    this.sizes.set(changed, (this.sizes.get(changed) ?? 0) + size);
    this.size += size;
    if (this.size > this.limit) this.shrink(this.limit * 0.8);
  }

  toJSON(): Trace {
    return { version: TRACE_VERSION, droppedRuns: this.droppedRuns, runs: this.runs };
  }

  private record(event: TraceEvent): Span | undefined {
    if (event.type === "skipped") {
      this.droppedRuns += event.runs;
      return undefined;
    }
    if (event.type === "run-start") {
      const { run: number, workflow, shape, parent, trigger, sharesPacket, time: start, packet: input } = event;
      const run: TracedRun = {
        run: number,
        workflow,
        shape,
        parent,
        trigger,
        sharesPacket,
        status: "running",
        start,
        input,
        steps: [],
        droppedSteps: 0,
      };
      this.entries.set(number, { run });
      return run;
    }
    const entry = this.entries.get(event.run);
    if (!entry) return undefined;
    const { run } = entry;
    if (event.type === "run-end") {
      finish(run, event);
      run.droppedSteps += event.skippedSteps;
      return run;
    }
    if (event.type === "connector") {
      // Among parallel branches the latest step can be another's, so the id is asked first.
      const from = run.steps.findLast(({ shape }) => event.connector.startsWith(`${shape}->`)) ?? entry.latest;
      from?.connectors.push(event.connector);
      return from;
    }
    if (event.type === "step-start") {
      const { shape, label, visit, time: start, packet: input } = event;
      entry.latest = {
        shape,
        label,
        visit,
        status: "running",
        start,
        attempts: 1,
        input,
        failures: [],
        connectors: [],
      };
      run.steps.push(entry.latest);
      return entry.latest;
    }
    const step = run.steps.findLast(({ visit }) => visit === event.visit);
    if (event.type === "step-end") entry.latest = step;
    if (!step) return undefined;
    if (event.type === "model") {
      recordModel(step, event.activity);
    } else if (event.type === "attempt-failed") {
      endModelText(step);
      step.attempts = Math.max(step.attempts, event.attempt);
      if (step.failures.length >= MOST_FAILURES) return undefined;
      step.failures.push(event.error);
    } else {
      finish(step, event);
      [step.attempts, step.value, step.changes] = [event.attempts, event.value, event.changes];
    }
    return step;
  }

  /** Finished runs go first, then the early steps of those in progress, and only then those runs themselves. */
  private shrink(goal: number): void {
    const forget = (span: Span): void => {
      this.size -= this.sizes.get(span) ?? 0;
    };
    const dropRun = (run: TracedRun): void => {
      for (const span of [run, ...run.steps]) forget(span);
      this.entries.delete(run.run);
      this.droppedRuns++;
    };
    for (const run of this.runs.slice(0, -1)) if (this.size > goal && run.status !== "running") dropRun(run);
    for (const run of this.runs) {
      let count = 0;
      for (const step of run.steps.slice(0, -1)) {
        if (this.size <= goal) break;
        forget(step);
        count++;
      }
      const entry = this.entries.get(run.run);
      if (run.steps.splice(0, count).some((step) => step === entry?.latest) && entry) entry.latest = undefined;
      run.droppedSteps += count;
    }
    for (const run of this.runs) if (this.size > goal) dropRun(run);
  }
}
