// Listening to a signal costs a good part of a short call, so a call listens only once it has lasted a moment.
import { setMaxListeners } from "node:events";

const MOMENT_MS = 5;
const young = new Set<() => void>();
let isDue = false;

function startListening(): void {
  isDue = false;
  for (const listen of young) listen();
  young.clear();
}

/** Waits for `work`, unless the signal is aborted well before its end. */
export function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal, onAbort: () => void): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(signal.reason);
      onAbort();
    };
    const listen = (): void => {
      setMaxListeners(0, signal);
      if (signal.aborted) abort();
      else signal.addEventListener("abort", abort);
    };
    const forget = (): void => {
      if (!young.delete(listen)) signal.removeEventListener("abort", abort);
    };
    young.add(listen);
    if (!isDue) setTimeout(startListening, MOMENT_MS).unref();
    isDue = true;
    work.then(
      (value) => {
        forget();
        resolve(value);
      },
      (error) => {
        forget();
        reject(error);
      },
    );
  });
}
