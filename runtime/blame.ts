// A thrown value that is not an Error has no stack, so this remembers its step in case the program dies of it.

// Each assembly bundles a copy of this file, and they share one list.
const THROWERS = Symbol.for("shapewright.throwers");
const MOST_KEPT = 16;

function report(throwers: ReadonlyMap<unknown, string>, uncaught: unknown): void {
  // In place of a rejection that nobody awaits, Node throws an error that quotes it.
  const isQuoted = (value: unknown): boolean =>
    uncaught instanceof Error &&
    uncaught.name === "UnhandledPromiseRejection" &&
    uncaught.message.includes(typeof value === "object" && value !== null ? '"#<' : `"${String(value)}"`);
  const step = throwers.get(uncaught) ?? [...throwers].reverse().find(([value]) => isQuoted(value))?.[1];
  const what = uncaught instanceof Error && throwers.has(uncaught) ? "failed." : "threw a value that is not an Error.";
  if (step !== undefined) console.error(`Step ${JSON.stringify(step)} ${what}`);
}

/** Gives back what was thrown, unchanged. With `errorsToo`, the step may have no code of its own for a stack to name. */
export function blame(step: string, thrown: unknown, signal: AbortSignal | undefined, errorsToo = false): unknown {
  if (step === "" || (thrown instanceof Error && !errorsToo) || (signal?.aborted && thrown === signal.reason))
    return thrown;
  const shared = globalThis as { [THROWERS]?: Map<unknown, string> };
  const throwers = shared[THROWERS] ?? new Map<unknown, string>();
  if (!shared[THROWERS]) globalThis.process?.on("uncaughtExceptionMonitor", (uncaught) => report(throwers, uncaught));
  shared[THROWERS] = throwers;
  throwers.delete(thrown);
  throwers.set(thrown, step);
  if (throwers.size > MOST_KEPT) throwers.delete(throwers.keys().next().value);
  return thrown;
}
