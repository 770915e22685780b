// Sends spans as OTLP over HTTP, in JSON. It needs only `fetch`, so the same code runs in Node, Lambda and Workers.

export type Environment = Readonly<Record<string, string | undefined>>;
export type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Span {
  readonly traceId: string;
  readonly spanId: string;
  readonly parentSpanId: string | undefined;
  readonly name: string;
  /** Whether it answers a request. */
  readonly isServer: boolean;
  /** Milliseconds since 1970. */
  readonly start: number;
  end: number;
  attributes: Attributes;
  readonly events: { readonly name: string; readonly time: number; readonly attributes: Attributes }[];
  /** The error's message, if it failed. */
  failure?: string;
}

const BATCH = 512;
const MOST_QUEUED = 8192;
const MOST_REQUESTS = 4;
const DELAY_MS = 1000;
const TIMEOUT_MS = 5000;

function nanoseconds(ms: number): string {
  return `${Math.round(ms * 1000)}000`;
}

function encodeAttributes(attributes: Attributes): object[] {
  return Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : { key, value: typeof value === "number" ? { intValue: value } : { stringValue: value } },
  );
}

function encode({ isServer, start, end, attributes, events, failure, ...ids }: Span): object {
  return {
    ...ids,
    kind: isServer ? 2 : 1,
    startTimeUnixNano: nanoseconds(start),
    endTimeUnixNano: nanoseconds(end),
    attributes: encodeAttributes(attributes),
    events: events.map(({ name, time, attributes }) => ({
      name,
      timeUnixNano: nanoseconds(time),
      attributes: encodeAttributes(attributes),
    })),
    status: failure === undefined ? {} : { code: 2, message: failure },
  };
}

/** Reads `a=1,b=two%20words`. */
function pairsOf(text = ""): Record<string, string> {
  const decoded = (part: string): string => {
    try {
      return decodeURIComponent(part.trim());
    } catch {
      return part.trim();
    }
  };
  return Object.fromEntries(
    [...text.matchAll(/([^=,]+)=([^,]*)/g)].map(([, key = "", value = ""]) => [decoded(key), decoded(value)]),
  );
}

/** Where the environment says that spans go, if anywhere. */
export function endpointOf(env: Environment): string | undefined {
  if (env.OTEL_SDK_DISABLED?.toLowerCase() === "true" || env.OTEL_TRACES_EXPORTER === "none") return undefined;
  const base = env.OTEL_EXPORTER_OTLP_ENDPOINT?.trim();
  return env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT?.trim() || (base ? `${base.replace(/\/$/, "")}/v1/traces` : undefined);
}

/** Gathers spans into batches. A collector that is slow or away costs spans, and never a run or much memory. */
export class SpanExporter {
  private readonly url: string;
  private readonly headers: Record<string, string>;
  private readonly resource: object;
  private readonly queue: Span[] = [];
  private readonly requests = new Set<Promise<void>>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isFailing = false;

  constructor(url: string, env: Environment, service: string) {
    const attributes = { "service.name": service, ...pairsOf(env.OTEL_RESOURCE_ATTRIBUTES) };
    if (env.OTEL_SERVICE_NAME) attributes["service.name"] = env.OTEL_SERVICE_NAME;
    this.url = url;
    this.resource = { attributes: encodeAttributes(attributes) };
    this.headers = pairsOf(env.OTEL_EXPORTER_OTLP_TRACES_HEADERS || env.OTEL_EXPORTER_OTLP_HEADERS);
  }

  add(span: Span): void {
    if (this.queue.length < MOST_QUEUED) this.queue.push(span);
    else this.complain("the collector does not keep up");
    if (this.queue.length >= BATCH && this.requests.size < MOST_REQUESTS) this.send();
    else this.sendLater();
  }

  /** Settles once all that has been added is sent, or given up. It never rejects. */
  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    while (this.queue.length > 0) this.send();
    await Promise.all(this.requests);
  }

  private sendLater(): void {
    if (this.timer !== undefined) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      while (this.queue.length > 0 && this.requests.size < MOST_REQUESTS) this.send();
      if (this.queue.length > 0) this.sendLater();
    }, DELAY_MS);
    // In a Worker, a timer is a number.
    this.timer.unref?.();
  }

  private send(): void {
    const request = this.post(this.queue.splice(0, BATCH)).finally(() => this.requests.delete(request));
    this.requests.add(request);
  }

  private async post(spans: readonly Span[]): Promise<void> {
    const scopeSpans = [{ scope: { name: "shapewright" }, spans: spans.map(encode) }];
    let headers: Headers;
    try {
      headers = new Headers(this.headers);
    } catch {
      // The error would quote the header, which holds a key as a rule.
      return this.complain("OTEL_EXPORTER_OTLP_HEADERS holds something that is not a header");
    }
    headers.set("content-type", "application/json");
    try {
      const body = JSON.stringify({ resourceSpans: [{ resource: this.resource, scopeSpans }] });
      const response = await fetch(this.url, {
        method: "POST",
        headers,
        body,
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      await response.arrayBuffer();
      if (response.ok) this.isFailing = false;
      else this.complain(`the collector answered with status ${response.status}`);
    } catch (error) {
      const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
      this.complain(cause instanceof Error ? cause.message || cause.name : String(cause));
    }
  }

  private complain(reason: string): void {
    if (!this.isFailing) console.error(`Spans are being dropped: ${reason}.`);
    this.isFailing = true;
  }
}
