import type { ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { TraceLog } from "../../common/trace/log.ts";
import type { Launch } from "../compiler/toolchain.ts";
import type { Report, Watching } from "./watching.ts";
import { REPORT_FD, WATCH_VARIABLE } from "./watching.ts";

export function watched(launch: Launch, watching: Watching): Launch {
  // Otherwise the inspector would tell its secret address to anyone who asks on its port.
  const options = watching === "debug" ? ["--inspect-publish-uid=stderr"] : [];
  return { ...launch, args: [...options, ...launch.args], env: { ...launch.env, [WATCH_VARIABLE]: watching } };
}

/** Passes on what a watched program reports, until it closes its end. */
export async function readReports(child: ChildProcess, onReport: (report: Report) => void): Promise<void> {
  const input = child.stdio[REPORT_FD];
  if (!(input instanceof Readable)) return;
  const lines = createInterface({ input }).on("error", () => undefined);
  lines.on("line", (line) => {
    try {
      onReport(JSON.parse(line));
    } catch (error) {
      // A program that is killed leaves half a line.
      if (!(error instanceof SyntaxError)) throw error;
    }
  });
  await new Promise((resolve) => input.once("close", resolve));
}

export function gatherInto(log: TraceLog): (report: Report) => void {
  return (report) => report.type !== "inspector" && log.add(report);
}
