import type { TraceLog } from "../../common/trace/log.ts";
import { isNode, type Launch } from "../platform/launch.ts";
import type { Report, Watching } from "../platform/watched-program.ts";
import { WATCH_VARIABLE } from "../platform/watched-program.ts";

export function watched(launch: Launch, watching: Watching): Launch {
  // Otherwise the inspector would tell its secret address to anyone who asks on its port.
  const options = watching === "debug" && isNode(launch) ? ["--inspect-publish-uid=stderr"] : [];
  return { ...launch, args: [...options, ...launch.args], env: { ...launch.env, [WATCH_VARIABLE]: watching } };
}

export function gatherInto(log: TraceLog): (report: Report) => void {
  return (report) => report.type !== "inspector" && log.add(report);
}
