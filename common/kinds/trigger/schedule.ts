import { Cron } from "croner";
import cronstrue from "cronstrue";
import { messageOf } from "../../base/text.ts";

/** Why a pattern is no schedule, if it is none. */
export function faultInCron(pattern: string): string | undefined {
  // Croner would take text with a colon for a single date.
  if (!/^(@\w+|[^\s:]+(\s+[^\s:]+){4,5})$/.test(pattern.trim()))
    return "it must have five fields (minute, hour, day, month, weekday), or six with seconds first";
  try {
    return nextTime(pattern, "UTC") ? undefined : "that day never comes";
  } catch (error) {
    return messageOf(error).replace(/^CronPattern: |\.$/g, "");
  }
}

export function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

/** Without a time zone, by this machine's clock. Throws unless the pattern and the zone are sound. */
export function nextTime(pattern: string, timeZone?: string, after?: Date): Date | undefined {
  return new Cron(pattern.trim(), { timezone: timeZone }).nextRun(after) ?? undefined;
}

/** "Every day at 03:00" for `0 3 * * *`. What cannot be read is given back as it is. */
export function cronInWords(pattern: string): string {
  try {
    return cronstrue
      .toString(pattern.trim(), { use24HourTimeFormat: true })
      .replace(/^At ([\d:]+)$/, "Every day at $1");
  } catch {
    return pattern;
  }
}
