/// <reference path="../../../runtime/workflow.d.ts" />

import { hub } from "../../../runtime/trace.ts";
import type { Report } from "../../platform/watched-program.ts";
import { ChangeAttribution } from "./change-attribution.ts";
import { sendNow } from "./channel.ts";
import { recordOf } from "./record-of.ts";
import { withoutKeys } from "./without-keys.ts";

/** In a debugger, the characters that may be sent each second, and at once after a quiet time. */
const RATE = 1024 * 1024;
const BURST = 8 * RATE;
const NOTICE_MS = 500;

// A program may replace these with a fake clock.
const now = performance.now.bind(performance);
const later = setTimeout;

/** Gives the size. */
export function sendReport(report: Report): number {
  return sendNow(withoutKeys(JSON.stringify(report)));
}

/** Reports every workflow's events. With `isLimited`, a flood loses whole runs and whole steps. */
export function reportWorkflows(isLimited: boolean): void {
  const reported = new Map<number, { open: Set<number>; skipped: number; isSkipping: boolean }>();
  const authors = new ChangeAttribution();
  let [allowance, checked, skippedRuns] = [BURST, now(), 0];

  const hasRoom = (): boolean => {
    const time = now();
    [allowance, checked] = [Math.min(BURST, allowance + ((time - checked) * RATE) / 1000), time];
    return !isLimited || allowance > 0;
  };
  const tellSkipped = (): void => {
    if (skippedRuns > 0) sendReport({ type: "skipped", runs: skippedRuns });
    skippedRuns = 0;
  };
  process.on("exit", tellSkipped);

  hub.observers.add((event) => {
    if (event.type === "run-start") {
      if (hasRoom()) reported.set(event.run, { open: new Set(), skipped: 0, isSkipping: false });
      else if (skippedRuns++ === 0) later(tellSkipped, NOTICE_MS).unref();
    }
    const run = reported.get(event.run);
    if (!run) return;
    if (event.type === "step-start") {
      run.isSkipping = !hasRoom();
      if (run.isSkipping) run.skipped++;
      else run.open.add(event.visit);
    }
    if ("visit" in event ? !run.open.has(event.visit) : event.type === "connector" && run.isSkipping) return;
    if ((event.type === "attempt-failed" || event.type === "model") && !hasRoom()) return;
    if (event.type === "step-end") run.open.delete(event.visit);
    if (event.type === "run-end") reported.delete(event.run);
    allowance -= sendReport(recordOf(event, authors, run.skipped));
  });
}
