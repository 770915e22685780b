import type { Environment } from "../otlp.ts";
import type { RunObserver } from "../service/types.ts";
import { spansFor } from "../spans.ts";
import { observeWorkflows } from "../trace.ts";

export interface Telemetry {
  /** For a service's options. */
  readonly observers: readonly RunObserver[];
  /** Sends the spans that are waiting. */
  flush(): Promise<void>;
}

let started: Telemetry | undefined;

/** Sends a span for each run and step of this process, if the environment names a collector. */
export function startTelemetry(env: Environment, service: string): Telemetry {
  if (started) return started;
  const spans = spansFor(env, service);
  started = { observers: [], flush: async () => spans?.flush() };
  if (!spans) return started;
  observeWorkflows((event) => spans.record(event));
  const observer: RunObserver = ({ packet, trigger }, call) => {
    const route = trigger?.kind === "http" ? trigger.path : undefined;
    const attributes = { "shapewright.trigger": trigger?.id, "http.request.method": call?.method, "http.route": route };
    spans.expect(packet, { traceparent: call?.header("traceparent"), isRequest: call !== undefined, attributes });
    return undefined;
  };
  started = { ...started, observers: [observer] };
  return started;
}
