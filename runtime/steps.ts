// What generated workflows call for a step's options. A build keeps only the functions that it uses.
import { setMaxListeners } from "node:events";
import { inspect } from "node:util";

/** Timers count in 32 bits, and fire at once beyond that. */
const LONGEST_WAIT_MS = 2 ** 31 - 1;

/** Calls `ring` after `ms`, unless the function that it returns is called first. */
export type Timer = (ms: number, ring: () => void) => () => void;

function localTimer(ms: number, ring: () => void): () => void {
  const handle = setTimeout(ring, ms);
  return () => clearTimeout(handle);
}

export function stepContext(signal: AbortSignal = new AbortController().signal): StepContext<undefined> {
  return { signal, attempt: 1, error: undefined, item: undefined, index: 0 };
}

/** Runs work under a controller of its own, which also follows `outer`. */
async function withController<Result>(
  outer: AbortSignal,
  work: (controller: AbortController) => Promise<Result>,
): Promise<Result> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const follow = (): void => controller.abort(outer.reason);
  // Any number of runs may share a signal.
  setMaxListeners(0, outer, controller.signal);
  outer.addEventListener("abort", follow);
  try {
    return await work(controller);
  } finally {
    outer.removeEventListener("abort", follow);
  }
}

/** If a branch fails, the others get the abort signal and are awaited, and then its error is thrown. */
export function parallel<Item>(
  step: StepContext<Item>,
  branches: readonly ((step: StepContext<Item>) => Promise<void>)[],
): Promise<void> {
  return withController(step.signal, async (controller) => {
    const errors: unknown[] = [];
    const fail = (error: unknown): void => {
      errors.push(error);
      controller.abort(error);
    };
    await Promise.all(branches.map((branch) => branch({ ...step, signal: controller.signal }).catch(fail)));
    step.signal.throwIfAborted();
    if (errors.length > 0) throw errors[0];
  });
}

/** A packet from outside may lack the list that its type promises. */
export function itemsOf<Item>(label: string, items: Iterable<Item>): Iterable<Item> {
  if (typeof items?.[Symbol.iterator] === "function") return items;
  throw new TypeError(`Step "${label}" needs a list of items, but got ${items === null ? items : typeof items}.`);
}

// Each first overload lets the field that takes the result settle a generic call's type, which `Awaited` would hide.
export function forEach<Item, Result>(
  items: Iterable<Item>,
  concurrency: number,
  step: StepContext,
  call: (step: StepContext<Item>) => Promise<Result>,
): Promise<Result[]>;
export function forEach<Item, Result>(
  items: Iterable<Item>,
  concurrency: number,
  step: StepContext,
  call: (step: StepContext<Item>) => Result,
): Promise<Awaited<Result>[]>;
export async function forEach<Item, Result>(
  items: Iterable<Item>,
  concurrency: number,
  step: StepContext,
  call: (step: StepContext<Item>) => Result,
): Promise<Awaited<Result>[]> {
  const all = [...items];
  const waiting = all.entries();
  const results: Awaited<Result>[] = [];
  const work = async (own: StepContext): Promise<void> => {
    for (const [index, item] of waiting) {
      own.signal.throwIfAborted();
      results[index] = await call({ ...own, item, index });
    }
  };
  await parallel(step, Array(Math.min(concurrency, all.length)).fill(work));
  return results;
}

export function forEachSync<Item, Result>(
  items: Iterable<Item>,
  step: StepContext,
  call: (step: StepContext<Item>) => Result,
): Result[] {
  return [...items].map((item, index) => {
    step.signal.throwIfAborted();
    return call({ ...step, item, index });
  });
}

export interface RetryPolicy {
  /** In all, the first included. */
  readonly attempts: number;
  readonly delayMs?: number;
  readonly backoff?: "fixed" | "exponential";
  /** Each wait is a random part of its length, from a half to the whole, so that runs do not all retry at once. */
  readonly jitter?: boolean;
}

/** Ends early if `outer` is aborted. */
function pause(ms: number, outer: AbortSignal, timer: Timer): Promise<void> {
  return withController(
    outer,
    ({ signal }) =>
      new Promise((resume) => {
        const stop = timer(ms, resume);
        signal.addEventListener("abort", () => resume(stop()));
      }),
  );
}

export function retry<Item, Result>(
  policy: RetryPolicy,
  step: StepContext<Item>,
  call: (step: StepContext<Item>) => Promise<Result>,
  timer?: Timer,
): Promise<Result>;
export function retry<Item, Result>(
  policy: RetryPolicy,
  step: StepContext<Item>,
  call: (step: StepContext<Item>) => Result,
  timer?: Timer,
): Promise<Awaited<Result>>;
export async function retry<Item, Result>(
  { attempts, delayMs = 0, backoff, jitter }: RetryPolicy,
  step: StepContext<Item>,
  call: (step: StepContext<Item>) => Result,
  timer: Timer = localTimer,
): Promise<Awaited<Result>> {
  const { signal } = step;
  for (let attempt = 1, { error } = step; ; attempt++) {
    try {
      return await call({ ...step, attempt, error });
    } catch (thrown) {
      if (attempt >= attempts) throw thrown;
      error = thrown;
    }
    const wait = Math.min(LONGEST_WAIT_MS, backoff === "exponential" ? delayMs * 2 ** (attempt - 1) : delayMs);
    if (wait > 0) await pause(jitter ? Math.ceil((wait * (1 + Math.random())) / 2) : wait, signal, timer);
    signal.throwIfAborted();
  }
}

export function retrySync<Item, Result>(
  { attempts }: RetryPolicy,
  step: StepContext<Item>,
  call: (step: StepContext<Item>) => Result,
): Result {
  for (let attempt = 1, { error } = step; ; attempt++) {
    try {
      return call({ ...step, attempt, error });
    } catch (thrown) {
      if (attempt >= attempts) throw thrown;
      error = thrown;
    }
    step.signal.throwIfAborted();
  }
}

export class TimeoutError extends Error {
  override readonly name = "TimeoutError";
}

/** A step that runs on after its time has `step.signal` aborted, and is not waited for. */
export function timeout<Item, Result>(
  ms: number,
  label: string,
  step: StepContext<Item>,
  call: (step: StepContext<Item>) => Promise<Result>,
  timer?: Timer,
): Promise<Result>;
export function timeout<Item, Result>(
  ms: number,
  label: string,
  step: StepContext<Item>,
  call: (step: StepContext<Item>) => Result,
  timer?: Timer,
): Promise<Awaited<Result>>;
export function timeout<Item, Result>(
  ms: number,
  label: string,
  step: StepContext<Item>,
  call: (step: StepContext<Item>) => Result,
  timer: Timer = localTimer,
): Promise<Awaited<Result>> {
  return withController(step.signal, async (controller): Promise<Awaited<Result>> => {
    let stop: (() => void) | undefined;
    const expiry = new Promise<never>((_, reject) => {
      const expire = (): void => {
        const error = new TimeoutError(`Step "${label}" took longer than ${ms} ms.`);
        reject(error);
        controller.abort(error);
      };
      stop = timer(Math.min(LONGEST_WAIT_MS, ms), expire);
    });
    try {
      return await Promise.race([expiry, call({ ...step, signal: controller.signal })]);
    } finally {
      stop?.();
    }
  });
}

/** An error's names, most specific first: its own, then those of its classes. */
function namesOf(error: unknown): string[] {
  if (typeof error !== "object" || error === null) return [];
  const classes: string[] = [];
  for (let above = Object.getPrototypeOf(error); above; above = Object.getPrototypeOf(above))
    classes.push(above.constructor?.name);
  return "name" in error && typeof error.name === "string" && !classes.includes(error.name)
    ? [error.name, ...classes]
    : classes;
}

/** The position of the most specific route for an error, or -1. A name counts for more than a pattern. */
export function errorRoute(
  error: unknown,
  routes: readonly ({ readonly name?: string; readonly match?: RegExp } | false)[],
): number {
  const message =
    typeof error === "object" && error !== null ? String("message" in error ? error.message : "") : String(error);
  for (const name of [...namesOf(error), undefined]) {
    const matching = routes.findIndex((route) => route && route.name === name && route.match?.test(message));
    const found = matching >= 0 ? matching : routes.findIndex((route) => route && route.name === name && !route.match);
    if (found >= 0) return found;
  }
  return -1;
}

/** A connector that has a `max`. */
interface Limit {
  readonly to: string;
  readonly max: number;
  readonly taken: number;
  readonly when?: readonly unknown[];
}

export function noRoute(label: string, value: unknown, ...limits: readonly Limit[]): Error {
  const shown = typeof value === "string" ? JSON.stringify(value) : inspect(value, { depth: 1 });
  const usedUp = limits
    .filter(({ max, taken, when }) => taken >= max && (when?.includes(value) ?? true))
    .map(({ to, max }) => ` The max of ${max} is used up on the connector to "${to}".`);
  return new Error(`Step "${label}" returned ${shown}, and no connector matches.${usedUp.sort().join("")}`);
}

/** Runs a generator to its end, and gives what it returns. A run can be cancelled at each `yield`. */
export function drainSync<Result>(generator: Iterator<unknown, Result, undefined>, { signal }: StepContext): Result {
  for (let next = generator.next(); ; next = generator.next()) {
    if (next.done) return next.value;
    if (signal.aborted) generator.return?.();
    signal.throwIfAborted();
  }
}

export async function drain<Result>(
  generator: AsyncIterator<unknown, Result, undefined>,
  { signal }: StepContext,
): Promise<Result> {
  for (let next = await generator.next(); ; next = await generator.next()) {
    if (next.done) return next.value;
    if (signal.aborted) await generator.return?.();
    signal.throwIfAborted();
  }
}
