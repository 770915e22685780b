/// <reference path="../../../../runtime/workflow.d.ts" />

import type { ServerResponse } from "node:http";
import { summaryOf } from "../../../../common/trace/changes.ts";
import { describeThrown } from "../../../../common/trace/thrown.ts";
import { hub } from "../../../../runtime/trace.ts";
import { type LoadedWorkflow, packetAsJson } from "../load.ts";
import { eventText, type Fault, sendFault, sendJson } from "./http.ts";

/** A client that has this many bytes yet to read misses step events until it catches up. */
const MOST_UNREAD = 16 * 1024 * 1024;

type Observer = (event: WorkflowEvent) => void;
type StepEvent = Extract<WorkflowEvent, { visit: number }>;

const observers = new Map<number, Observer>();
let starting: Observer | undefined;

hub.observers.add((event) => {
  if (event.type === "run-start") {
    // `Execute` reports its start before it returns, so no other request can come between.
    const observer = starting ?? (event.parent && observers.get(event.parent.run));
    starting = undefined;
    if (observer) observers.set(event.run, observer);
  }
  observers.get(event.run)?.(event);
  if (event.type === "run-end") observers.delete(event.run);
});

function describe(error: unknown): { name?: string; message: string } {
  const thrown = describeThrown(error);
  if ("name" in thrown) return { name: thrown.name, message: thrown.message };
  return { message: typeof error === "string" ? error : summaryOf(thrown.value) };
}

function dataOf(event: StepEvent): object | undefined {
  const { run, workflow, visit, shape: step, step: label, packet } = event;
  const place = { run, workflow, visit, step, label };
  if (event.type === "step-start") return place;
  if (event.type === "attempt-failed") return { ...place, attempt: event.attempt, error: describe(event.error) };
  if (event.type !== "step-end") return undefined;
  const ending = event.failed ? { error: describe(event.error) } : { value: event.value };
  return { ...place, attempts: event.attempts, ...ending, packet };
}

function streamTo(response: ServerResponse): Observer {
  response.writeHead(200, { "content-type": "text/event-stream; charset=utf-8", "cache-control": "no-store" });
  response.flushHeaders();
  let isBehind = false;
  return (event) => {
    const data = "visit" in event && !response.writableEnded && !response.destroyed && dataOf(event);
    if (!data) return;
    const wasBehind = isBehind;
    isBehind = response.writableLength > MOST_UNREAD;
    if (!isBehind) response.write(eventText(event.type, packetAsJson(data)));
    else if (!wasBehind) response.write(eventText("skipped", "{}"));
  };
}

/** Runs a workflow for one request, and answers it unless `signal` is aborted. */
export async function execute(
  workflow: LoadedWorkflow,
  packet: object,
  response: ServerResponse,
  { signal, streams }: { signal: AbortSignal; streams: boolean },
): Promise<void> {
  const stream = streams ? streamTo(response) : undefined;
  /** The first step to throw an error is the innermost, and not a branch that it aborted. */
  const throwers = new Map<unknown, StepEvent>();
  let latest: StepEvent | undefined;
  starting = (event) => {
    if (event.type === "step-end") {
      latest = event;
      if (event.failed && !throwers.has(event.error)) throwers.set(event.error, event);
    }
    // What a route has caught is over with.
    if (event.type === "connector" && latest?.type === "step-end" && latest.failed) throwers.delete(latest.error);
    stream?.(event);
  };
  try {
    const json = packetAsJson(await workflow.Execute(packet, { signal }));
    if (signal.aborted) return;
    if (streams) response.end(eventText("result", json));
    else sendJson(response, 200, json);
  } catch (error) {
    if (signal.aborted) return;
    // If no step threw it, the latest had no route to take.
    const culprit = throwers.get(error) ?? latest;
    const fault: Fault = { code: "step-failed", ...describe(error), step: culprit?.shape, label: culprit?.step };
    console.error(error);
    sendFault(response, fault);
  }
}
