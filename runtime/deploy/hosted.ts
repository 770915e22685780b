// The service where a platform starts and stops it, and nothing runs on after an answer.
import type { Environment } from "../otlp.ts";
import { faultReply, JSON_TYPE } from "../service/http.ts";
import { createService, type Service } from "../service/service.ts";
import type { ServiceDescription } from "../service/types.ts";
import { isOn, optionsIn } from "./settings.ts";
import { startTelemetry } from "./telemetry.ts";

const CLOSED = "Set SHAPEWRIGHT_TOKEN to require a token, or SHAPEWRIGHT_PUBLIC=1 to let anyone in.";

export class Hosted {
  readonly service: Service;
  readonly flush: () => Promise<void>;
  private readonly isOpen: boolean;

  constructor(description: ServiceDescription, env: Environment) {
    const { observers, flush } = startTelemetry(env, description.title);
    this.service = createService(description, { ...optionsIn(env), longRuns: false, observers });
    this.flush = flush;
    this.isOpen = Boolean(this.service.options.token) || isOn(env, "SHAPEWRIGHT_PUBLIC");
  }

  /** The whole internet can reach it, so it answers nobody until it has been told whom. */
  async fetch(request: Request, isLocal = false): Promise<Response> {
    if (this.isOpen || isLocal) return this.service.fetch(request);
    const { status, text } = faultReply({ code: "forbidden", message: CLOSED });
    return new Response(text, { status, headers: { "content-type": JSON_TYPE } });
  }

  /** Rejects if the run fails, which is how the platform learns of it. */
  async fireSchedule(id: string, time: Date): Promise<unknown> {
    const trigger = this.service.triggers.find((each) => each.id === id);
    if (trigger?.kind !== "cron") throw new Error(`There is no cron trigger with the id ${JSON.stringify(id)}.`);
    if (!trigger.overlap && this.service.isBusy(id)) {
      console.error(`Trigger "${trigger.label}" skips a turn: its last run has not ended.`);
      return undefined;
    }
    const outcome = await this.service.fire(id, { time });
    if (outcome.status !== "succeeded") throw outcome.error;
    return outcome.packet;
  }
}
