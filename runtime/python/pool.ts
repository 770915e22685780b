// The Python workers of a program. One is started only when all the others are busy.
import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "./worker.ts";

const all = new Set<Worker>();
const idle: Worker[] = [];
const queue = new Set<() => void>();
let most = 0;

function wake(): void {
  for (const next of queue) {
    if (idle.length === 0 && all.size >= most) return;
    next();
  }
}

function forget(worker: Worker): void {
  all.delete(worker);
  if (idle.includes(worker)) idle.splice(idle.indexOf(worker), 1);
  wake();
}

function dismissIdle(): void {
  for (const worker of idle.splice(0)) worker.dismiss();
}

function endAll(): void {
  queue.clear();
  for (const worker of all) worker.end();
}

/** Nothing, if the call must wait its turn. A step's `concurrency` raises the limit. */
export function takeWorker(concurrency: number): Worker | undefined {
  let worker = idle.pop();
  if (!worker) {
    if (most === 0) process.on("beforeExit", dismissIdle).on("exit", endAll);
    const { SHAPEWRIGHT_PYTHON_WORKERS: limit } = process.env;
    most = Number(limit) >= 1 ? Number(limit) : Math.max(most, concurrency, availableParallelism(), 8);
    if (all.size >= most) return undefined;
    worker = new Worker(forget);
    all.add(worker);
  }
  worker.hold(true);
  return worker;
}

export function awaitWorker(signal: AbortSignal): Promise<Worker> {
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      queue.delete(turn);
      signal.removeEventListener("abort", giveUp);
    };
    const giveUp = (): void => {
      leave();
      reject(signal.reason);
    };
    const turn = (): void => {
      try {
        const worker = takeWorker(1);
        if (!worker) return;
        resolve(worker);
      } catch (error) {
        reject(error);
      }
      leave();
    };
    queue.add(turn);
    setMaxListeners(0, signal);
    signal.addEventListener("abort", giveUp);
  });
}

export function releaseWorker(worker: Worker): void {
  if (worker.hasEnded) return;
  worker.hold(false);
  idle.push(worker);
  wake();
}
