// A Python function as a step of a workflow.
import { rebuildThrown } from "../thrown.ts";
import { unlessAborted } from "./abort.ts";
import { awaitWorker, releaseWorker, takeWorker } from "./pool.ts";
import { applyChanges, type BigPlaces, decode, encode, Refusal } from "./values.ts";
import { PythonCrashError, type Reply, type Worker } from "./worker.ts";

/** A shape, or a file that one imports. */
export interface PythonModule {
  readonly name: string;
  /** What a traceback calls it. */
  readonly title: string;
  /** From the diagram's folder. */
  readonly file?: string;
  /** The names that it takes from other shapes, each with the module that has it. */
  readonly uses?: Readonly<Record<string, string>>;
  /** The same, where that module needs this one first. */
  readonly usesLater?: Readonly<Record<string, string>>;
  /** The TypeScript types that it names. */
  readonly types?: readonly string[];
  readonly code: string;
}

export interface PythonStep {
  readonly label: string;
  readonly function: string;
  readonly arity: number;
  /** The function never names its first parameter, so the packet need not be sent. */
  readonly ignoresPacket?: boolean;
  /** Its `None` means that there is no result, and not `null`. */
  readonly isVoid?: boolean;
  readonly concurrency?: number;
  readonly bigints?: BigPlaces;
  /** Its own comes first. */
  readonly modules: readonly PythonModule[];
}

/** How long imports may go on after their step has been given up, for the good of the next attempt. */
const LOADING_GRACE_MS = 30_000;
let steps = 0;

function namesOf(error: unknown): [string, string] | null {
  if (error === undefined) return null;
  if (!(error instanceof Error)) return ["Error", String(error)];
  return [error.name === "Error" ? error.constructor.name : error.name, error.message];
}

async function load(worker: Worker, number: number, step: PythonStep, signal: AbortSignal): Promise<void> {
  const request = JSON.stringify(["load", number, step.modules[0]?.name, step.function, step.modules]);
  const loading = worker.ready.then(() => worker.ask(request));
  const { thrown } = await unlessAborted(loading, signal, () => {
    worker.hold(false);
    const timer = setTimeout(() => worker.end(), LOADING_GRACE_MS).unref();
    const keep = (): void => {
      clearTimeout(timer);
      releaseWorker(worker);
    };
    loading.then(keep, keep);
  });
  if (thrown || signal.aborted) releaseWorker(worker);
  if (thrown) throw rebuildThrown(thrown, []);
  signal.throwIfAborted();
  worker.loaded.add(number);
}

export function pythonStep<Packet, Result, Item = unknown>(
  step: PythonStep,
): (packet: Packet, context: StepContext<Item>) => Promise<Result> {
  const { label, arity, ignoresPacket, isVoid, concurrency = 1, bigints = [] } = step;
  const number = steps++;
  return async (packet, { signal, attempt, item, index, error }) => {
    let direction: "to" | "from" = "to";
    try {
      signal.throwIfAborted();
      const worker = takeWorker(concurrency) ?? (await awaitWorker(signal));
      if (!worker.loaded.has(number)) await load(worker, number, step, signal);
      const roots = { packet: ignoresPacket ? undefined : packet, item: arity > 1 ? item : undefined };
      let reply: Reply;
      try {
        const request = ["call", number, arity, encode(roots), attempt, index, arity > 1 ? namesOf(error) : null];
        reply = await unlessAborted(worker.ask(JSON.stringify(request)), signal, () => worker.end());
      } finally {
        releaseWorker(worker);
      }
      signal.throwIfAborted();
      direction = "from";
      const result = decode(reply.value, ["result"], bigints);
      applyChanges(roots, reply.changes ?? [], bigints);
      if (reply.thrown) throw rebuildThrown(reply.thrown, []);
      return (isVoid ? (result ?? undefined) : result) as Result;
    } catch (fault) {
      if (fault instanceof PythonCrashError && !signal.aborted)
        throw new PythonCrashError(`Step "${label}": ${fault.message}`);
      throw fault instanceof Refusal ? fault.toError(label, direction) : fault;
    }
  };
}
