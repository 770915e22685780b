import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { HistoryPlace, HistorySummary, KeptTrace } from "../../../common/trace/history.ts";
import { TRACE_VERSION, type TracedRun, type TracedStep } from "../../../common/trace/records.ts";
import { Statistics } from "../../../common/trace/stats.ts";
import { describeFileError, errorCode, FileError } from "../../platform/file-error.ts";
import { historyFiles } from "./files.ts";

// By hand, because a schema library would take longer over a large history than parsing it does.
function isStep(step: TracedStep): boolean {
  const { shape, label, attempts, connectors, failures } = step;
  const hasLists = Array.isArray(connectors) && Array.isArray(failures);
  return hasLists && typeof shape === "string" && typeof label === "string" && typeof attempts === "number";
}

function isRun({ shape, workflow, start, steps }: TracedRun): boolean {
  const isTime = typeof start === "number" && !Number.isNaN(new Date(start).getTime());
  return isTime && typeof shape === "string" && typeof workflow === "string" && steps.every(isStep);
}

function parse(line: string): KeptTrace | undefined {
  try {
    const trace: KeptTrace = JSON.parse(line);
    return trace.version === TRACE_VERSION && trace.runs.length > 0 && trace.runs.every(isRun) ? trace : undefined;
  } catch {
    return undefined;
  }
}

function filesOf(folder: string): string[] {
  try {
    return historyFiles(folder);
  } catch (error) {
    throw new FileError(`Cannot read the history in ${folder}: ${describeFileError(error)}.`);
  }
}

async function linesOf(folder: string, file: string): Promise<string[]> {
  try {
    return new TextDecoder().decode(await readFile(join(folder, file))).split("\n");
  } catch (error) {
    // A server that is running may have removed it since it was listed.
    if (errorCode(error) === "ENOENT") return [];
    throw new FileError(`Cannot read ${join(folder, file)}: ${describeFileError(error)}.`);
  }
}

/** Adds up the runs that started at or after `since`, a file at a time. Throws a `FileError`. */
export async function summariseHistory(folder: string, since = -Infinity): Promise<HistorySummary> {
  const statistics = new Statistics();
  for (const file of filesOf(folder))
    for (const [index, line] of (await linesOf(folder, file)).entries()) {
      if (line.trim() === "") continue;
      const trace = parse(line);
      if (!trace) statistics.unreadable++;
      else if (Number(trace.runs[0]?.start) >= since) statistics.add(trace, { file, line: index + 1 });
    }
  return statistics.summary;
}

export async function readKeptTrace(folder: string, { file, line }: HistoryPlace): Promise<KeptTrace> {
  const trace = filesOf(folder).includes(file) && parse((await linesOf(folder, file))[line - 1] ?? "");
  if (!trace) throw new FileError("That run is no longer in the history: it has made room for later ones.");
  return trace;
}
