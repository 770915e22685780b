import { expect, onTestFinished, test, vi } from "vitest";
import { type Spans, spansFor } from "../../runtime/spans.ts";
import { spanCollector } from "../testing/collector.ts";

function runOnce(spans: Spans | undefined, run: number, parent?: { run: number; visit: number }, within = () => {}) {
  const [at, usage] = [
    { run, time: 1, visit: 1 },
    { kind: "usage", inputTokens: 3, outputTokens: 2 },
  ];
  spans?.record({ type: "run-start", run, time: 1, workflow: `W${run}`, parent });
  spans?.record({ type: "step-start", ...at, shape: "s", step: `S${run}` });
  for (const activity of [usage, usage]) spans?.record({ type: "model", ...at, activity });
  within();
  spans?.record({ type: "step-end", ...at, failed: false, attempts: 1 });
  spans?.record({ type: "run-end", run, time: 2, failed: false });
}

test("a nested run lies under its step, and the standard variables are followed", async () => {
  const collector = await spanCollector();
  const env = { ...collector.env, OTEL_SERVICE_NAME: "shop", OTEL_EXPORTER_OTLP_HEADERS: "x-key=a%20b=,x-team=c" };
  const spans = spansFor(env, "orders");
  runOnce(spans, 1, undefined, () => runOnce(spans, 2, { run: 1, visit: 1 }));
  await spans?.flush();
  const [, inner, step] = collector.spans;
  expect(inner).toMatchObject({ name: "W2", parentSpanId: step.spanId, traceId: step.traceId, service: "shop" });
  expect(step.attributes).toMatchObject({ "gen_ai.usage.input_tokens": 6, "gen_ai.usage.output_tokens": 4 });
  expect(collector.headers).toMatchObject([{ "x-key": "a b=", "x-team": "c" }]);

  for (const off of [
    { OTEL_SDK_DISABLED: "true" },
    { OTEL_TRACES_SAMPLER: "traceidratio", OTEL_TRACES_SAMPLER_ARG: "0" },
    { TRACEPARENT: `00-${"a".repeat(32)}-${"b".repeat(16)}-00` },
  ]) {
    const silent = spansFor({ ...env, ...off }, "orders");
    runOnce(silent, 1, undefined, () => runOnce(silent, 2, { run: 1, visit: 1 }));
    await silent?.flush();
  }
  expect(collector.spans).toHaveLength(4);
});

test("a collector that refuses, or a wrong setting, is reported once", async () => {
  const errors = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => errors.mockRestore());
  const spans = spansFor((await spanCollector(503)).env, "orders");
  for (let run = 0; run < 600; run++) runOnce(spans, run);
  await spans?.flush();
  expect(spansFor({ OTEL_EXPORTER_OTLP_ENDPOINT: "collector:4318" }, "orders")).toBeUndefined();
  expect(errors.mock.calls.flat()).toEqual([
    expect.stringContaining("status 503"),
    expect.stringContaining("http or https"),
  ]);
});
