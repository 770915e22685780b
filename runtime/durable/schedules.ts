// `cron` triggers on Restate. Each is an object that sends itself a delayed call, so the server keeps the time, and
// a turn comes once however many workers there are.
import { setTimeout as sleep } from "node:timers/promises";
import {
  type ObjectContext,
  object,
  type Serde,
  serde,
  TerminalError,
  type VirtualObjectDefinition,
} from "@restatedev/restate-sdk";
import { Cron } from "croner";
import { describeError } from "../service/json.ts";
import type { ServedWorkflow, TriggerOutline } from "../service/types.ts";
import { callIngress, ingressUrl, TRIGGER_HEADER } from "./ingress.ts";

type Schedule = TriggerOutline & { readonly kind: "cron" };

/** The next turn, and the schedule by which it was found. */
interface Plan {
  readonly time: number;
  readonly rule: string;
}

const PLAN = "plan";
const EAGER_TRIES = 120;
// The SDK's own types disagree under `exactOptionalPropertyTypes`.
const AS_JSON = serde.json as Serde<unknown>;

function schedulesOf({ triggers }: ServedWorkflow): Schedule[] {
  return triggers.filter((trigger) => trigger.kind === "cron");
}

function ruleOf({ cron, timeZone }: Schedule): string {
  return timeZone === undefined ? cron : `${cron} in ${timeZone}`;
}

function nameOf({ name }: ServedWorkflow): string {
  return `${name}_schedule`;
}

/** `kept` is a turn that is still to be taken. Setting its timer twice does no harm, since `tick` takes it once. */
async function arm(
  context: ObjectContext,
  workflow: ServedWorkflow,
  schedule: Schedule,
  after = 0,
  kept?: number,
): Promise<void> {
  const now = await context.date.now();
  const cron = new Cron(schedule.cron, schedule.timeZone === undefined ? {} : { timezone: schedule.timeZone });
  const time =
    kept ?? (await context.run("next turn", () => cron.nextRun(new Date(Math.max(now, after)))?.getTime() ?? null));
  if (time === null) return context.clear(PLAN);
  context.set<Plan>(PLAN, { time, rule: ruleOf(schedule) });
  const tick = { service: nameOf(workflow), method: "tick", key: context.key, inputSerde: AS_JSON };
  context.genericSend({ ...tick, parameter: time, delay: Math.max(0, time - now) });
}

async function takeTurn(
  context: ObjectContext,
  workflow: ServedWorkflow,
  { id, overlap }: Schedule,
  time: number,
): Promise<void> {
  const parameter = await context.run("packet", async () => {
    try {
      return (await workflow.code.triggers?.[id]?.toPacket?.({ time: new Date(time) })) ?? {};
    } catch (error) {
      throw new TerminalError(describeError(error).message);
    }
  });
  const key = `${id.replace(/[^\w-]/gu, (letter) => `_${letter.codePointAt(0)}`)}-${new Date(time).toISOString().replace(/[-:]|\.\d+/g, "")}`;
  const headers = { [TRIGGER_HEADER]: encodeURIComponent(id) };
  const run = { service: workflow.name, method: "run", key, parameter, headers, inputSerde: AS_JSON };
  if (overlap) context.genericSend(run);
  else await context.genericCall(run);
}

/** Nothing, if the workflow has no `cron` trigger. The object's key is a trigger's id. */
export function schedulerOf(workflow: ServedWorkflow): VirtualObjectDefinition<string, unknown>[] {
  const find = ({ key }: ObjectContext): Schedule | undefined => schedulesOf(workflow).find(({ id }) => id === key);
  /** Says whether this is the code that the caller has, which it is not until the caller is registered. */
  const start = async (context: ObjectContext, rule: string): Promise<boolean> => {
    const schedule = find(context);
    if (!schedule || ruleOf(schedule) !== rule) return false;
    const plan = await context.get<Plan>(PLAN);
    await arm(context, workflow, schedule, 0, plan?.rule === rule ? plan.time : undefined);
    return true;
  };
  const tick = async (context: ObjectContext, time: number): Promise<void> => {
    const [schedule, plan] = [find(context), await context.get<Plan>(PLAN)];
    if (plan?.time !== time) return;
    if (!schedule) return context.clear(PLAN);
    try {
      if (plan.rule === ruleOf(schedule)) await takeTurn(context, workflow, schedule, time);
    } catch (error) {
      if (!(error instanceof TerminalError)) throw error;
      context.console.error(`The run of trigger "${schedule.label}" failed: ${error.message}`);
    }
    await arm(context, workflow, schedule, time);
  };
  const stop = async (context: ObjectContext): Promise<void> => context.clear(PLAN);
  return schedulesOf(workflow).length > 0 ? [object({ name: nameOf(workflow), handlers: { start, tick, stop } })] : [];
}

/** Keeps asking, since a worker starts before it is registered. */
export function startDurableSchedules(workflow: ServedWorkflow): void {
  const start = async (schedule: Schedule): Promise<void> => {
    const sending = { json: JSON.stringify(ruleOf(schedule)) };
    for (let tries = 1; ; tries++) {
      const answer = await callIngress("POST", [nameOf(workflow), schedule.id, "start"], sending).catch(
        () => undefined,
      );
      if (answer?.text === "true") return console.log(`Scheduled "${schedule.label}": ${ruleOf(schedule)}`);
      if (tries === 1)
        console.error(
          `"${schedule.label}" is scheduled once this worker is registered with the Restate at ${ingressUrl()}.`,
        );
      await sleep(tries < EAGER_TRIES ? 1000 : 30_000);
    }
  };
  for (const schedule of schedulesOf(workflow)) void start(schedule);
}
