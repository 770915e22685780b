// Fires `cron` triggers. Croner knows the calendar, with its time zones and clock changes.
import { Cron } from "croner";
import type { Service } from "./service.ts";

/** Until the function that it returns is called. A time that passes while nothing is running is not made up for. */
export function startSchedules(service: Service): () => void {
  const jobs = service.triggers.flatMap((trigger) => {
    if (trigger.kind !== "cron") return [];
    const { id, label, cron, timeZone, overlap } = trigger;
    const fire = (): void => {
      if (!overlap && service.isBusy(id)) console.error(`Trigger "${label}" skips a turn: its last run has not ended.`);
      else
        service.fire(id).catch((error: unknown) => console.error(`Trigger "${label}" could not start a run:`, error));
    };
    return new Cron(cron, timeZone === undefined ? {} : { timezone: timeZone }, fire);
  });
  return () => {
    for (const job of jobs) job.stop();
  };
}
