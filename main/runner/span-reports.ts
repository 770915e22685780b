import type { TraceEvent } from "../../common/trace/records.ts";
import { tagOf } from "../../common/trace/snapshot.ts";
import type { SpanEvent } from "../../runtime/spans.ts";

/** A watched program's report as spans take it. They are sent from outside, so it may exit or crash at any time. */
export function spanEventOf(event: TraceEvent): SpanEvent | undefined {
  if (event.type === "skipped") return undefined;
  if (event.type === "step-start") return { ...event, step: event.label };
  if (event.type === "run-start" || event.type === "connector" || event.type === "model") return event;
  const tag = tagOf(event.error);
  const [, name, message] = /^(.*?)(?:: (.*))?$/m.exec(tag?.text ?? "") ?? [];
  const error = tag?.$type === "Error" ? Object.assign(new Error(message), { name }) : event.error;
  return event.type === "attempt-failed" ? { ...event, error } : { ...event, error, failed: event.error !== undefined };
}
