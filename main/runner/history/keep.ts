// Runs in the user's process: under `serve`, and as the `history.mjs` of an exported server.

import type { KeptTrace } from "../../../common/trace/history.ts";
import { TraceLog } from "../../../common/trace/log.ts";
import { TRACE_VERSION, type TracedRun } from "../../../common/trace/records.ts";
import { Redactor, withoutValues } from "../../../common/trace/redact.ts";
import { observeWorkflows } from "../../../runtime/trace.ts";
import { ChangeAttribution } from "../preload/change-attribution.ts";
import { recordOf } from "../preload/record-of.ts";
import { withoutKeys } from "../preload/without-keys.ts";
import { HistoryWriter } from "./writer.ts";

export interface HistoryOptions {
  readonly folder: string;
  /** The most that its files may take together. */
  readonly bytes: number;
  readonly redact: readonly string[];
}

/** The most characters that a run in progress holds in memory, and again those that it started. */
const LARGEST_RUN = 4 * 1024 * 1024;

interface OpenRun {
  readonly log: TraceLog;
  /** The finished runs that it started. */
  readonly inner: TracedRun[];
  innerSize: number;
  droppedRuns: number;
}

/** A trace that is too long loses its packets, then its inner runs, and then its early steps. */
function lineOf(trace: KeptTrace, bytes: number): string {
  const line = withoutKeys(JSON.stringify(trace));
  if (Buffer.byteLength(line) < bytes) return line;
  let [kept, shorter] = [{ ...trace, runs: trace.runs.map(withoutValues) }, ""];
  for (;;) {
    shorter = withoutKeys(JSON.stringify(kept));
    const [root, ...inner] = kept.runs;
    if (!root || Buffer.byteLength(shorter) < bytes || inner.length + root.steps.length === 0) return shorter;
    const dropped = inner.length > 0 ? 0 : Math.ceil(root.steps.length / 2);
    const rest = { ...root, steps: root.steps.slice(dropped), droppedSteps: root.droppedSteps + dropped };
    kept = { ...kept, droppedRuns: kept.droppedRuns + inner.length, runs: [rest] };
  }
}

/** Keeps each run that finishes, until the function that it returns is called. Throws if the folder cannot be made. */
export function keepHistory({ folder, bytes, redact }: HistoryOptions): () => void {
  const writer = new HistoryWriter(folder, bytes);
  const redactor = redact.length > 0 ? new Redactor(redact) : undefined;
  const authors = new ChangeAttribution();
  const open = new Map<number, OpenRun>();

  const finish = ({ log, inner, innerSize, droppedRuns }: OpenRun, run: TracedRun): void => {
    const runs = [run, ...inner];
    // A run that outlasts the one that started it is kept by itself.
    const outer = run.parent && open.get(run.parent.run);
    if (!outer) {
      runs.sort((a, b) => a.run - b.run);
      const hidden = redactor && { redacted: redact, runs: redactor.redact(runs) };
      writer.add(lineOf({ version: TRACE_VERSION, droppedRuns, runs, ...hidden }, writer.fileSize));
      return;
    }
    const fits = outer.innerSize + log.size + innerSize <= LARGEST_RUN;
    outer.droppedRuns += droppedRuns + (fits ? 0 : runs.length);
    if (!fits) return;
    outer.innerSize += log.size + innerSize;
    for (const each of runs) outer.inner.push(each);
  };

  const stop = observeWorkflows((event) => {
    if (event.type === "run-start")
      open.set(event.run, { log: new TraceLog(LARGEST_RUN), inner: [], innerSize: 0, droppedRuns: 0 });
    const entry = open.get(event.run);
    // Even a step that outlasts its run must be recorded, for `authors` to forget it.
    const record = recordOf(event, authors);
    entry?.log.add(record);
    if (!entry || event.type !== "run-end") return;
    open.delete(event.run);
    const run = entry.log.run(event.run);
    if (run) finish(entry, run);
  });
  const flush = (): void => writer.flush();
  process.on("exit", flush);
  return () => {
    stop();
    process.off("exit", flush);
    flush();
  };
}
