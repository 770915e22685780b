// The service as a Cloudflare Worker.
import { Cron } from "croner";
import type { Environment } from "../otlp.ts";
import type { ServiceDescription, TriggerOutline } from "../service/types.ts";
import { Hosted } from "./hosted.ts";

interface Context {
  waitUntil(promise: Promise<unknown>): void;
}

interface Tick {
  readonly cron: string;
  readonly scheduledTime: number;
}

export interface Worker {
  fetch(request: Request, env: Environment, context: Context): Promise<Response>;
  scheduled(tick: Tick, env: Environment, context: Context): Promise<void>;
}

const MINUTE = 60_000;

function isDue({ cron, timeZone = "UTC" }: TriggerOutline & { kind: "cron" }, time: number): boolean {
  const minute = time - (time % MINUTE);
  return new Cron(cron, { timezone: timeZone }).nextRun(new Date(minute - 1000))?.getTime() === minute;
}

/**
 * `ticks` has, by trigger id, the schedule that wrangler.json gives Cloudflare. Where that cannot say what a trigger
 * does, it ticks more often, and the trigger's own schedule decides.
 */
export function workerOf(description: ServiceDescription, ticks: readonly (readonly [string, string])[]): Worker {
  let hosted: Hosted | undefined;
  return {
    async fetch(request, env, context): Promise<Response> {
      hosted ??= new Hosted(description, env);
      // Only `wrangler dev` has such a name, since Cloudflare finds a Worker by the host that is asked for.
      const { hostname, origin } = new URL(request.url);
      const isLocal =
        ["localhost", "127.0.0.1"].includes(hostname) && (request.headers.get("origin") ?? origin) === origin;
      const { flush } = hosted;
      const response = await hosted.fetch(request, isLocal);
      if (!response.body || !response.headers.get("content-type")?.startsWith("text/event-stream")) {
        context.waitUntil(flush());
        return response;
      }
      // The run goes on while its events are sent.
      const { readable, writable } = new TransformStream();
      context.waitUntil(response.body.pipeTo(writable).then(flush, flush));
      return new Response(readable, response);
    },
    async scheduled({ cron, scheduledTime }, env): Promise<void> {
      hosted ??= new Hosted(description, env);
      const own = hosted;
      const due = own.service.triggers.filter(
        (trigger) =>
          trigger.kind === "cron" &&
          ticks.some(([id, tick]) => id === trigger.id && tick === cron) &&
          (isExact(trigger, cron) || isDue(trigger, scheduledTime)),
      );
      const results = await Promise.allSettled(due.map(({ id }) => own.fireSchedule(id, new Date(scheduledTime))));
      await own.flush();
      for (const result of results) if (result.status === "rejected") throw result.reason;
    },
  };
}

function isExact({ cron, timeZone = "UTC" }: TriggerOutline & { kind: "cron" }, tick: string): boolean {
  return cron === tick && timeZone === "UTC";
}
