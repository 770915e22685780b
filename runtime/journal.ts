// One run's journal on Restate. A worker that takes a run over executes the workflow's code from its start,
// and gets from the journal all that has happened before.
import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate as nextTurn } from "node:timers/promises";
import { RestatePromise, type WorkflowContext } from "@restatedev/restate-sdk";
import { type Change, PacketLog, type Stored, Unserialisable } from "./packet-log.ts";
import type { Timer } from "./steps.ts";
import { describeThrown, type ErrorClass, rebuildThrown, type Thrown } from "./thrown.ts";

export interface DurableOptions extends ExecuteOptions {
  readonly journal: Journal;
  readonly signal: AbortSignal;
}

interface StepOptions {
  readonly into?: string;
}

export interface PendingApproval extends Omit<ApprovalRequest, "signal"> {
  readonly id: number;
}

/** The key in a run's state that lists what it waits for. */
export const APPROVALS = "approvals";

export function answerKey(id: number): string {
  return `approval ${id}`;
}

type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** A fault is a packet that cannot be kept. It ends the run, whatever its routes. */
type Ending = { readonly value: Stored } | { readonly error: Thrown } | { readonly fault: string };

type Entry = Ending & { readonly changes: readonly Change[] };

const runningStep = new AsyncLocalStorage<string>();

async function outcomeOf(call: () => unknown): Promise<Outcome> {
  try {
    return { value: await call() };
  } catch (error) {
    return { error };
  }
}

function faultOf(subject: string, cause: unknown): string {
  return cause instanceof Unserialisable
    ? `${subject} cannot be journalled: ${cause.message}. Only plain objects, arrays, dates, strings, numbers, booleans, null and undefined can be serialised.`
    : `${subject} cannot be journalled: ${String(cause)}`;
}

export class Journal {
  private readonly context: WorkflowContext;
  private readonly packet: unknown;
  /** The packets that `with` has built, while their workflows run. */
  private readonly innerPackets = new Set<unknown>();
  private readonly errorClasses: readonly ErrorClass[];
  private readonly log: PacketLog;
  private readonly controller = new AbortController();
  /** Each gives the function that lets the workflow go on from there. */
  private readonly waits = new Set<RestatePromise<() => void>>();
  private readonly approvals = new Set<PendingApproval>();
  private approvalCount = 0;
  private lastStart: Promise<void> = Promise.resolve();
  private wake?: () => void;

  constructor(context: WorkflowContext, packet: unknown, errorClasses: readonly ErrorClass[]) {
    this.context = context;
    this.packet = packet;
    this.errorClasses = errorClasses;
    this.log = new PacketLog(packet);
  }

  /**
   * Runs a workflow. It hears of one event at a time, in the journal's order, and does all that follows from one
   * before the next, so its parallel branches take the same turns in every replay.
   */
  async run<Packet>(execute: (options: DurableOptions) => Promise<Packet>): Promise<Packet> {
    const { signal } = this.controller;
    let isOver = false;
    const result = execute({ journal: this, signal, approve: (request) => this.approve(request) });
    void outcomeOf(() => result).then(() => {
      isOver = true;
      this.wake?.();
    });
    for (await nextTurn(); !isOver; await nextTurn()) {
      if (this.waits.size === 0) await new Promise<void>((resume) => (this.wake = resume));
      else
        await RestatePromise.race([...this.waits]).then(
          (proceed) => proceed(),
          (cancellation: unknown) => this.controller.abort(cancellation),
        );
    }
    signal.throwIfAborted();
    const packet = await result;
    try {
      this.log.note(packet, "packet");
    } catch (cause) {
      throw new Error(faultOf("The final packet", cause));
    }
    return packet;
  }

  /** One attempt at a step: what it returns or throws, and what it does to the packet. */
  step<Result>(label: string, step: StepContext, call: () => Promise<Result>, options?: StepOptions): Promise<Result>;
  step<Result>(label: string, step: StepContext, call: () => Result, options?: StepOptions): Promise<Awaited<Result>>;
  step<Result>(
    label: string,
    { signal }: StepContext,
    call: () => Result,
    { into }: StepOptions = {},
  ): Promise<Awaited<Result>> {
    const attempt = (): Result => {
      signal.throwIfAborted();
      return runningStep.run(label, call);
    };
    return this.record(label, `Step "${label}"`, attempt, into === undefined ? undefined : `packet.${into}`);
  }

  /** Runs a workflow on a packet of its own, which the journal follows as it does the run's. */
  async call<Packet>(
    label: string,
    execute: (packet: Packet) => Promise<Packet>,
    build: () => NoInfer<Packet>,
  ): Promise<Packet> {
    const packet = await this.record(`${label}: packet`, `The packet of step "${label}"`, build, "with");
    this.innerPackets.add(packet);
    try {
      return await execute(packet);
    } finally {
      this.innerPackets.delete(packet);
    }
  }

  /** The items of a `forEach`. */
  items<Item>(label: string, items: Iterable<Item>): Promise<Item[]> {
    return this.record(`${label}: items`, `The forEach of step "${label}"`, () => [...items], "items");
  }

  /** A condition may read the clock, or what another branch is writing, so its first answer stands. */
  decide(label: string, condition: unknown): Promise<boolean> {
    return this.settled(this.context.run(label, () => Boolean(condition)));
  }

  readonly timer: Timer = (ms, ring) => this.when(this.context.sleep(Math.ceil(ms)), ring, ring);

  private async approve({ step, message, signal, ...rest }: ApprovalRequest): Promise<boolean | string> {
    if (rest.tool) throw new Error(`Step "${step}" cannot wait for a tool to be confirmed in a durable run.`);
    const outer = runningStep.getStore();
    if (outer !== undefined)
      throw new Error(`"${step}" cannot wait for approval inside step "${outer}". Run its workflow from a call step.`);
    const id = ++this.approvalCount;
    const asked = await this.settled(this.context.run(step, () => message));
    signal.throwIfAborted();
    const approval = { id, step, message: asked, ...rest };
    this.context.set(APPROVALS, [...this.approvals.add(approval)]);
    try {
      return await this.settled(this.context.promise<boolean | string>(answerKey(id)).get(), signal);
    } finally {
      this.approvals.delete(approval);
      if (this.approvals.size > 0) this.context.set(APPROVALS, [...this.approvals]);
      else this.context.clear(APPROVALS);
    }
  }

  /** `keptAs` names a result that the run will use, and so cannot do without. */
  private async record<Result>(
    name: string,
    subject: string,
    call: () => Result,
    keptAs?: string,
  ): Promise<Awaited<Result>> {
    let own: Outcome | undefined;
    // Restate starts its runs in any order, so each waits for the one that was asked for before it.
    const turn = this.lastStart;
    let letNextStart = (): void => {};
    this.lastStart = new Promise((resume) => (letNextStart = resume));
    const perform = async (): Promise<Entry> => {
      await turn;
      setImmediate(letNextStart);
      // A replay repeats each `into`, so the journal must show it if this step puts the old value back.
      for (const packet of [this.packet, ...this.innerPackets]) this.noteIfPossible(packet);
      own = await outcomeOf(call);
      return { ...this.endingOf(own, subject, keptAs), changes: this.log.takeChanges() };
    };
    const entry = await this.settled(this.context.run(name, perform)).finally(letNextStart);
    if (!own) this.log.apply(entry.changes);
    if ("fault" in entry) {
      this.controller.abort(new Error(entry.fault));
      throw this.controller.signal.reason;
    }
    const outcome =
      own ??
      ("error" in entry
        ? { error: rebuildThrown(entry.error, this.errorClasses) }
        : { value: this.log.restore(entry.value) });
    if ("error" in outcome) throw outcome.error;
    return outcome.value as Awaited<Result>;
  }

  private endingOf(outcome: Outcome, subject: string, keptAs: string | undefined): Ending {
    try {
      for (const packet of [this.packet, ...this.innerPackets]) this.log.note(packet, "packet");
      if ("error" in outcome) return { error: describeThrown(outcome.error) };
      return { value: keptAs ? this.log.note(outcome.value, keptAs) : this.noteIfPossible(outcome.value) };
    } catch (cause) {
      return { fault: faultOf(subject, cause) };
    }
  }

  /** What cannot be serialised becomes an empty object, which no `when` matches either. */
  private noteIfPossible(value: unknown): Stored {
    try {
      return this.log.note(value, "");
    } catch {
      return this.log.note({}, "");
    }
  }

  private settled<Value>(promise: RestatePromise<Value>, signal?: AbortSignal): Promise<Value> {
    return new Promise((resolve, reject) => {
      const stop = this.when(promise, resolve, reject);
      signal?.addEventListener("abort", () => {
        stop();
        reject(signal.reason);
      });
    });
  }

  /** Restate's promises cannot be awaited side by side, so `run` awaits them for everyone. Returns the way to stop waiting. */
  private when<Value>(
    promise: RestatePromise<Value>,
    succeed: (value: Value) => void,
    fail: (error: unknown) => void,
  ): () => void {
    const wait: RestatePromise<() => void> = promise.map((value, failure) => () => {
      this.waits.delete(wait);
      if (failure) fail(failure);
      else succeed(value as Value);
    });
    this.waits.add(wait);
    this.wake?.();
    return () => this.waits.delete(wait);
  }
}
