import type { TriggerOutline } from "../../../runtime/service/types.ts";
import { json } from "../project/export-scaffold.ts";

/** From this date on, a Worker's variables are in `process.env`, as steps expect. */
const COMPATIBILITY_DATE = "2025-09-01";
const NUMBERS = /^(\*(\/\d+)?|\d+(-\d+)?(,\d+)*)$/;

function isOffByWholeHours(timeZone: string): boolean {
  const format = new Intl.DateTimeFormat("en", { timeZone, minute: "numeric" });
  return [0, 6].every((month) => Number(format.format(Date.UTC(new Date().getFullYear(), month))) === 0);
}

/**
 * A schedule for Cloudflare that ticks whenever a trigger is due. Cloudflare knows only UTC and numbers the weekdays
 * from another day, so it may tick more often.
 */
export function tickOf({ cron, timeZone = "UTC" }: TriggerOutline & { kind: "cron" }): string {
  const fields = cron.split(/\s+/).slice(-5);
  const [minute = "", hour = "", , , weekday] = fields;
  if (!NUMBERS.test(minute) || !isOffByWholeHours(timeZone)) return "* * * * *";
  if (timeZone !== "UTC" || !NUMBERS.test(hour)) return `${minute} * * * *`;
  return weekday === "*" && fields.every((field) => NUMBERS.test(field)) ? fields.join(" ") : `${minute} ${hour} * * *`;
}

export function wranglerSettings(name: string, main: string, ticks: readonly string[]): string {
  return json({
    name,
    main,
    compatibility_date: COMPATIBILITY_DATE,
    compatibility_flags: ["nodejs_compat", "enable_request_signal"],
    triggers: { crons: [...new Set(ticks)] },
  });
}
