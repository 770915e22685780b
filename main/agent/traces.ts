// Traces and statistics, cut to what an agent can take in.
import { basename, dirname } from "node:path";
import type { HistorySummary } from "../../common/trace/history.ts";
import type { Trace, TracedRun } from "../../common/trace/records.ts";
import { readTrace } from "../cases/trace-file.ts";
import { readKeptTrace, summariseHistory } from "../runner/history/read.ts";
import type { AgentFolder } from "./folder.ts";

const MOST_CHARACTERS = 64 * 1024;

export interface TraceAnswer {
  readonly runs: readonly object[];
  readonly droppedRuns: number;
  /** Says what is missing, and how to get it. */
  readonly abridged?: string;
}

export interface TraceRequest {
  readonly path: string;
  readonly line?: number;
  readonly run?: number;
  readonly visit?: number;
}

function fits(value: object): boolean {
  return JSON.stringify(value).length <= MOST_CHARACTERS;
}

function outlineOf({ run, workflow, parent, status, durationMs, thrown, steps }: TracedRun): object {
  const outline = { run, workflow, parent, status, durationMs, thrown };
  const shortened = steps.map(({ visit, shape, status, durationMs }) => ({ visit, shape, status, durationMs }));
  return fits(shortened) ? { ...outline, steps: shortened } : { ...outline, stepCount: steps.length };
}

export function traceAnswer({ runs, droppedRuns }: Pick<Trace, "runs" | "droppedRuns">): TraceAnswer {
  if (fits(runs)) return { runs, droppedRuns };
  let outlines = runs.map(outlineOf);
  while (outlines.length > 1 && !fits(outlines)) outlines = outlines.slice(Math.floor(outlines.length / 2));
  const abridged = `These are the last ${outlines.length} of ${runs.length} runs, without their values. For a trace in a file, \`run\` and \`visit\` choose a part to see whole.`;
  return { runs: outlines, droppedRuns, abridged };
}

export async function traceForAgent(folder: AgentFolder, { path, line, run, visit }: TraceRequest): Promise<object> {
  if (visit !== undefined && run === undefined) throw new Error("`visit` needs `run`.");
  const file = folder.placeOf(path);
  const trace = await (line === undefined
    ? readTrace(file)
    : readKeptTrace(dirname(file), { file: basename(file), line }));
  if (run === undefined) return traceAnswer(trace);
  const chosen = trace.runs.find((each) => each.run === run);
  if (!chosen) throw new Error(`The trace has no run ${run}.`);
  if (visit === undefined) return traceAnswer({ ...trace, runs: [chosen] });
  const step = chosen.steps.find((each) => each.visit === visit);
  if (!step) throw new Error(`Run ${run} has no visit ${visit}.`);
  return step;
}

export async function statsForAgent(
  folder: AgentFolder,
  history: string,
  since: string | undefined,
): Promise<HistorySummary["stats"] & { failed: object[] }> {
  const { stats, failed } = await summariseHistory(folder.placeOf(history), since ? Date.parse(since) : undefined);
  const named = failed.map(({ place, ...run }) => ({ ...run, path: `${history}/${place.file}`, line: place.line }));
  return { ...stats, failed: named };
}
