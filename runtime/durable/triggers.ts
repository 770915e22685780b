// What a worker adds for a diagram that has triggers.
import { listenAt } from "../deploy/listen.ts";
import { optionsIn } from "../deploy/settings.ts";
import type { Triggers } from "../restate.ts";
import type { ServiceDescription } from "../service/types.ts";
import { DurableDoor } from "./door.ts";
import { TRIGGER_HEADER } from "./ingress.ts";
import { asTyped } from "./packets.ts";
import { schedulerOf, startDurableSchedules } from "./schedules.ts";

export function durableTriggers(description: ServiceDescription): Triggers {
  const { workflows } = description;
  return {
    services: workflows.flatMap(schedulerOf),
    wayIn(name, headers, packet): ReturnType<Triggers["wayIn"]> {
      const [id, workflow] = [headers.get(TRIGGER_HEADER), workflows.find((each) => each.name === name)];
      if (id === undefined || !workflow) return undefined;
      if (id === "") return { entry: workflow.code, packet };
      const trigger = workflow.triggers.find((each) => encodeURIComponent(each.id) === id);
      const entry = trigger && workflow.code.triggers?.[trigger.id];
      if (!entry) throw new Error(`${name} has no trigger with the id "${id}".`);
      return { entry, packet: asTyped(workflow, packet) };
    },
    async start(): Promise<void> {
      for (const workflow of workflows) startDurableSchedules(workflow);
      const door = new DurableDoor(description, optionsIn(process.env));
      if (!door.triggers.some(({ kind }) => kind === "http")) return;
      const { url } = await listenAt(door, { host: "TRIGGER_HOST", port: "TRIGGER_PORT", usualPort: 8090 });
      console.log(`Taking requests at ${url}`);
    },
  };
}
