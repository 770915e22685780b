/// <reference path="../../../runtime/workflow.d.ts" />

import { LONGEST_PROMPT, type ModelReport, type TraceEvent } from "../../../common/trace/records.ts";
import { takeSnapshot } from "../../../common/trace/snapshot.ts";
import { describeThrown } from "../../../common/trace/thrown.ts";
import { hub } from "../../../runtime/trace.ts";
import type { ChangeAttribution } from "./change-attribution.ts";

function modelReportOf(activity: ModelActivity): ModelReport {
  if (activity.kind === "prompt")
    return {
      ...activity,
      system: activity.system?.slice(0, LONGEST_PROMPT),
      prompt: activity.prompt.slice(0, LONGEST_PROMPT),
    };
  if (activity.kind === "tool-call") return { ...activity, input: takeSnapshot(activity.input) };
  return activity.kind === "tool-result" ? { ...activity, output: takeSnapshot(activity.output) } : activity;
}

/** An event as a trace keeps it, with copies of its live values. */
export function recordOf(event: WorkflowEvent, authors: ChangeAttribution, skippedSteps = 0): TraceEvent {
  const { run, time } = event;
  if (event.type === "connector") return { type: event.type, run, time, connector: event.connector };
  if (event.type === "model")
    return { type: event.type, run, time, visit: event.visit, activity: modelReportOf(event.activity) };
  if (event.type === "attempt-failed")
    return {
      type: event.type,
      run,
      time,
      visit: event.visit,
      attempt: event.attempt,
      error: takeSnapshot(event.error),
    };
  const shared = { run, time, packet: takeSnapshot(event.packet) };
  if (event.type === "run-start") {
    const { workflow, shape, parent, trigger } = event;
    const sharesPacket = parent && hub.current.getStore()?.run.packet === event.packet;
    return { type: event.type, ...shared, workflow, shape, parent, trigger, sharesPacket };
  }
  if (event.type === "step-start") {
    authors.started(event, shared.packet);
    return { type: event.type, ...shared, shape: event.shape, label: event.step, visit: event.visit };
  }
  const failure = event.failed && { error: takeSnapshot(event.error), thrown: describeThrown(event.error) };
  if (event.type === "run-end") return { type: event.type, ...shared, ...failure, skippedSteps };
  const value = event.value === undefined ? undefined : takeSnapshot(event.value);
  const changes = authors.ended(event, shared.packet);
  return { type: event.type, ...shared, ...failure, value, changes, visit: event.visit, attempts: event.attempts };
}
