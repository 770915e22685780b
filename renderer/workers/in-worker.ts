/**
 * Gives a worker one job and ends it. If the worker cannot be loaded, as when the host is away, or if it throws,
 * `here` does the job on this thread.
 */
export function inWorker<Result>(
  worker: Worker,
  input: unknown,
  signal: AbortSignal,
  here: () => Result,
): Promise<Result> {
  return new Promise<() => Result>((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onmessage = ({ data }: MessageEvent<Result>) => resolve(() => data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(here);
    };
    worker.postMessage(input);
  })
    .finally(() => worker.terminate())
    .then((result) => result());
}
