import { setTimeout as sleep } from "node:timers/promises";

/** Timers count in 32 bits, and fire at once beyond that. */
const LONGEST_SLEEP_MS = 2 ** 31 - 1;

export interface WaitOptions {
  /** Ends the wait early. A step gives its own. */
  readonly signal?: AbortSignal;
}

/**
 * Pauses the run.
 * @param ms How long, in milliseconds.
 */
export async function wait(ms: number, options: WaitOptions = {}): Promise<void> {
  if (!(ms >= 0)) throw new RangeError(`Cannot wait for ${ms} ms.`);
  const { signal } = options;
  for (let left = ms; left > 0; left -= LONGEST_SLEEP_MS)
    await sleep(Math.min(left, LONGEST_SLEEP_MS), undefined, { signal }).catch(() => signal?.throwIfAborted());
}

/**
 * Logs a line: prints a message, and any values after it.
 * @param message The text to print.
 * @param values What to print after it.
 */
export function log(message: string, ...values: unknown[]): void {
  console.log("%s", message, ...values);
}

/**
 * Sets fields of the packet, or of an object in it.
 * @param target What to change, usually `packet`.
 * @param fields The fields, with their new values.
 */
export function set<Target extends object>(target: Target, fields: Partial<NoInfer<Target>>): void {
  Object.assign(target, fields);
}
