// Makes an OpenTelemetry span of each run and step. No packet goes into one.
import { type Attributes, type Environment, endpointOf, type Span, SpanExporter } from "./otlp.ts";

/** What a span needs of a `WorkflowEvent`. */
export type SpanEvent = { readonly run: number; readonly time: number } & (
  | {
      readonly type: "run-start";
      readonly workflow: string;
      readonly packet?: unknown;
      readonly parent?: { readonly run: number; readonly visit: number } | undefined;
    }
  | { readonly type: "run-end"; readonly failed: boolean; readonly error?: unknown }
  | { readonly type: "connector" }
  | ({ readonly visit: number } & (
      | { readonly type: "step-start"; readonly shape: string; readonly step: string }
      | { readonly type: "step-end"; readonly failed: boolean; readonly error?: unknown; readonly attempts: number }
      | { readonly type: "attempt-failed"; readonly attempt: number; readonly error: unknown }
      | {
          readonly type: "model";
          readonly activity: { readonly kind: string; readonly inputTokens?: number; readonly outputTokens?: number };
        }
    ))
);

/** What led to a run. */
export interface Origin {
  /** The W3C header of the caller's span. */
  readonly traceparent?: string | null | undefined;
  readonly isRequest?: boolean;
  readonly attributes?: Attributes;
}

type Parent = Pick<Span, "traceId"> & { readonly spanId?: string };

const MOST_EVENTS = 16;
const LONGEST_MESSAGE = 1000;

function randomId(bytes: number): string {
  // Ids must be unlikely to repeat, and need not be secret.
  let id = "";
  while (id.length < bytes * 2) id += ((Math.random() * 2 ** 32) >>> 0).toString(16).padStart(8, "0");
  return id;
}

function describe(error: unknown): { "exception.type": string; "exception.message": string } {
  const isObject = typeof error === "object" && error !== null;
  const message = isObject ? Reflect.get(error, "message") : error;
  return {
    "exception.type": error instanceof Error ? error.name : typeof error,
    "exception.message": String(message ?? "").slice(0, LONGEST_MESSAGE),
  };
}

export class Spans {
  private readonly exporter: SpanExporter;
  private readonly env: Environment;
  /** By `run`, and by `run/visit`. A span of a trace that is not sampled is `undefined`. */
  private readonly open = new Map<string, Span | undefined>();
  private readonly origins = new WeakMap<object, Origin>();

  constructor(exporter: SpanExporter, env: Environment) {
    this.exporter = exporter;
    this.env = env;
  }

  /** Says what led to the run that is about to start on a packet. */
  expect(packet: unknown, origin: Origin): void {
    if (typeof packet === "object" && packet !== null) this.origins.set(packet, origin);
  }

  flush(): Promise<void> {
    return this.exporter.flush();
  }

  record(event: SpanEvent): void {
    if (event.type === "connector") return;
    const key = "visit" in event ? `${event.run}/${event.visit}` : `${event.run}`;
    if (event.type === "run-start") {
      const { workflow, parent, packet } = event;
      const outer = parent && `${parent.run}/${parent.visit}`;
      const origin = (!outer && this.origins.get(Object(packet))) || { traceparent: this.env.TRACEPARENT };
      const above = outer && this.open.has(outer) ? this.open.get(outer) : this.rootOf(origin);
      const attributes = { "shapewright.workflow": workflow, ...origin.attributes };
      this.start(key, above, workflow, event.time, attributes, origin.isRequest);
      return;
    }
    if (event.type === "step-start") {
      const run = this.open.get(`${event.run}`);
      this.start(key, run, event.step, event.time, {
        "shapewright.workflow": run?.name,
        "shapewright.step": event.shape,
      });
      return;
    }
    const span = this.open.get(key);
    if (event.type === "run-end" || event.type === "step-end") this.open.delete(key);
    if (!span) return;
    const count = (name: string, more = 0): void => {
      span.attributes = { ...span.attributes, [name]: Number(span.attributes[name] ?? 0) + more };
    };
    if (event.type === "model") {
      if (event.activity.kind !== "usage") return;
      count("gen_ai.usage.input_tokens", event.activity.inputTokens);
      count("gen_ai.usage.output_tokens", event.activity.outputTokens);
    } else if (event.type === "attempt-failed") {
      const attributes = { "shapewright.attempt": event.attempt, ...describe(event.error) };
      if (span.events.length < MOST_EVENTS) span.events.push({ name: "attempt failed", time: event.time, attributes });
    } else {
      if (event.type === "step-end") count("shapewright.attempts", event.attempts);
      if (event.failed) {
        const attributes = describe(event.error);
        span.failure = attributes["exception.message"];
        span.events.push({ name: "exception", time: event.time, attributes });
      }
      span.end = event.time;
      this.exporter.add(span);
    }
  }

  /** The trace that an outermost run joins or begins, unless it is not sampled. */
  private rootOf({ traceparent }: Origin): Parent | undefined {
    const { OTEL_TRACES_SAMPLER: sampler = "", OTEL_TRACES_SAMPLER_ARG: ratio } = this.env;
    const header = /^(?!ff)[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})/.exec(
      traceparent ?? "",
    );
    const [, traceId = randomId(16), spanId, flags] = header ?? [];
    const share = sampler.endsWith("always_off") ? 0 : sampler.endsWith("traceidratio") ? Number(ratio || 1) : 1;
    const followsCaller = flags !== undefined && (sampler === "" || sampler.startsWith("parentbased_"));
    const isSampled = followsCaller ? Number.parseInt(flags, 16) % 2 === 1 : !(Math.random() >= share);
    return isSampled ? { traceId, ...(spanId && { spanId }) } : undefined;
  }

  private start(
    key: string,
    parent: Parent | undefined,
    name: string,
    time: number,
    attributes: Attributes,
    isServer = false,
  ): void {
    const ids = parent && { traceId: parent.traceId, spanId: randomId(8), parentSpanId: parent.spanId };
    this.open.set(key, ids && { ...ids, name, isServer, start: time, end: time, attributes, events: [] });
  }
}

/** Gives nothing unless the environment names a collector. `service` is the name that spans have by default. */
export function spansFor(env: Environment, service: string): Spans | undefined {
  const url = endpointOf(env);
  if (url === undefined) return undefined;
  if ((env.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL || env.OTEL_EXPORTER_OTLP_PROTOCOL) === "grpc")
    console.error(
      "No spans are sent: OTEL_EXPORTER_OTLP_PROTOCOL is grpc, and they go over HTTP, to port 4318 as a rule.",
    );
  else if (!/^https?:\/\/[^@/]+(\/|$)/i.test(url) || !URL.canParse(url))
    console.error("No spans are sent: OTEL_EXPORTER_OTLP_ENDPOINT must be an http or https URL, without a password.");
  else return new Spans(new SpanExporter(url, env, service), env);
  return undefined;
}
