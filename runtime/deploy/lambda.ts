// The service as a function of AWS Lambda. Hono reads the events of function URLs, API Gateway and load balancers.
import { Hono } from "hono";
import { handle, type LambdaEvent } from "hono/aws-lambda";
import { packetAsJson } from "../service/json.ts";
import type { ServiceDescription } from "../service/types.ts";
import { Hosted } from "./hosted.ts";

/** What an EventBridge schedule is to send. */
interface ScheduleEvent {
  readonly trigger: string;
  /** In ISO 8601. */
  readonly time?: string;
}

export function lambdaOf(description: ServiceDescription): (event: LambdaEvent | ScheduleEvent) => Promise<unknown> {
  const hosted = new Hosted(description, process.env);
  const answer = handle(new Hono().mount("/", (request) => hosted.fetch(request), { replaceRequest: false }));
  const dispatch = async (event: LambdaEvent | ScheduleEvent): Promise<unknown> => {
    if (typeof event !== "object" || event === null || !("trigger" in event || "requestContext" in event))
      throw new Error('The event must be an HTTP request, or { "trigger": ID } for a cron trigger.');
    if (!("trigger" in event)) return answer(event);
    const packet = await hosted.fireSchedule(event.trigger, new Date(Date.parse(event.time ?? "") || Date.now()));
    return JSON.parse(packetAsJson(packet));
  };
  // The process is frozen as soon as it has answered.
  return (event) => dispatch(event).finally(hosted.flush);
}
