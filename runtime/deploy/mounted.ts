// The service as a part of another server.
import type { RequestListener } from "node:http";
import { startSchedules } from "../service/cron.ts";
import { nodeListener } from "../service/node.ts";
import { createService } from "../service/service.ts";
import type { ServiceDescription, ServiceOptions } from "../service/types.ts";
import { startWatches } from "../service/watch.ts";
import { optionsIn } from "./settings.ts";
import { startTelemetry } from "./telemetry.ts";

export interface Handler {
  /** The standard handler, as Hono, Bun, Deno and Next.js take it. */
  fetch(request: Request): Promise<Response>;
  /** For `node:http`, Express and Fastify. */
  readonly listener: RequestListener;
  /** Makes the `cron` and `watch` triggers live. Patterns are read from `folder`. */
  start(folder?: string): void;
  /** Takes no more runs, and lets those in flight finish for `graceMs`. */
  stop(graceMs?: number): Promise<void>;
}

/** `options` win over the environment. */
export function handlerOf(description: ServiceDescription, options: ServiceOptions = {}): Handler {
  const telemetry = startTelemetry(process.env, description.title);
  const observers = [...telemetry.observers, ...(options.observers ?? [])];
  const service = createService(description, { ...optionsIn(process.env), ...options, observers });
  let stoppers: (() => void)[] | undefined;
  return {
    fetch: service.fetch,
    listener: nodeListener(service),
    start(folder = process.cwd()): void {
      stoppers ??= [startSchedules(service), startWatches(service, folder)];
    },
    async stop(graceMs): Promise<void> {
      for (const stop of stoppers ?? []) stop();
      await service.stop(graceMs);
      await telemetry.flush();
    },
  };
}
