import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export interface ReceivedSpan {
  readonly name: string;
  readonly traceId: string;
  readonly spanId: string;
  readonly status: object;
  readonly attributes: Record<string, unknown>;
  readonly service: unknown;
}

type Pairs = { key: string; value: object }[];
type Sent = { resource: { attributes: Pairs }; scopeSpans: { spans: (ReceivedSpan & { attributes: Pairs })[] }[] };

const plain = (pairs: Pairs) => Object.fromEntries(pairs.map(({ key, value }) => [key, Object.values(value)[0]]));

/** Stands in for an OpenTelemetry collector on 127.0.0.1, until the test ends. */
export async function spanCollector(status = 200) {
  const spans: ReceivedSpan[] = [];
  const headers: object[] = [];
  const server = createServer(async (request, response) => {
    const { resourceSpans } = (await json(request)) as { resourceSpans: Sent[] };
    headers.push(request.headers);
    if (request.url === "/v1/traces")
      for (const { resource, scopeSpans } of resourceSpans)
        for (const span of scopeSpans.flatMap((scope) => scope.spans))
          spans.push({
            ...span,
            attributes: plain(span.attributes),
            service: plain(resource.attributes)["service.name"],
          });
    response.writeHead(status).end("{}");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
  return { spans, headers, env };
}
