import { type Command, InvalidArgumentError } from "commander";
import { HISTORY_SIZE, historySizeOf } from "../../../runtime/deploy/settings.ts";
import { isFolder } from "../../platform/paths.ts";
import { type Declarer, existingPath, lazily, outputPath } from "./declarer.ts";

const UNITS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** In milliseconds, or NaN. */
function lengthOf(text: string): number {
  const [, count, unit = ""] = /^(\d{1,5})([smhd])$/.exec(text) ?? [];
  return Number(count) * Number(UNITS[unit]);
}

function pastTime(text: string): number {
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Date.now() - lengthOf(text);
  if (Number.isNaN(time))
    throw new InvalidArgumentError("It must be a length of time such as 30m, 12h or 7d, or a date in ISO 8601.");
  return time;
}

function existingFolder(path: string): string {
  if (!isFolder(existingPath(path))) throw new InvalidArgumentError("It is not a folder.");
  return path;
}

function size(text: string): number {
  const bytes = historySizeOf(text);
  if (bytes === undefined) throw new InvalidArgumentError(HISTORY_SIZE.rule);
  return bytes;
}

function fieldNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(",").map((name) => name.trim());
  if (names.includes("")) throw new InvalidArgumentError("It must name a field, or several with commas between.");
  return [...earlier, ...names];
}

/** Those of `serve`. */
export function historyOptions(command: Command): Command {
  return command
    .option("--history <dir>", "keep the traces of finished runs there, for stats and for the app", outputPath)
    .option("--history-size <size>", "the most that they take, after which the oldest go (default: 100MB)", size)
    .option("--redact <field>", "keep no value of this field, at any depth; may be repeated", fieldNames);
}

export function declareHistory({ command }: Declarer): void {
  command("stats", "count and time the steps of the runs that serve --history has kept", ". --json", ". --since 12h")
    .argument("<dir>", "the history's folder", existingFolder)
    .option("--since <time>", "only the runs of the last 30m, 12h or 7d, or since a date", pastTime)
    .option("--json", "print { runs, failures, from, to, unreadable, workflows, steps }")
    .action(lazily(() => import("../commands/stats.ts")));
}
