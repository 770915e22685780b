/// <reference path="../../../runtime/workflow.d.ts" />

import { createHook } from "node:async_hooks";
import { promiseHooks } from "node:v8";
import { changeSnapshot, changesBetween, type PacketChanges } from "../../../common/trace/packet-changes.ts";
import { type Snapshot, takeSnapshot } from "../../../common/trace/snapshot.ts";
import { hub } from "../../../runtime/trace.ts";

interface OpenStep {
  /** The step that started its run. */
  readonly parent?: OpenStep;
  readonly sharing: Sharing;
  readonly input: Snapshot;
  /** Its input with its own changes alone, once it has had a rival. */
  view?: Snapshot;
}

/** The steps that are running on one packet. */
interface Sharing {
  readonly packet: unknown;
  readonly open: Set<OpenStep>;
  /** The step whose code ran last, and the packet before it did. */
  author?: OpenStep;
  before?: Snapshot;
}

function lineOf(step: OpenStep | undefined): OpenStep[] {
  const line: OpenStep[] = [];
  for (let at = step; at; at = at.parent) line.push(at);
  return line;
}

/** Gives what has changed to the step that ran last, and hands over to `next`. */
function handOver(sharing: Sharing, now: Snapshot, next: OpenStep | undefined): void {
  if (sharing.before !== undefined) {
    const changes = changesBetween(sharing.before, now);
    for (const step of lineOf(sharing.author))
      if (step.sharing === sharing && step.view !== undefined) step.view = changeSnapshot(step.view, changes);
    sharing.before = now;
  }
  sharing.author = next;
}

/**
 * Tells which of several steps that run at once changed what in their packet, by looking at it whenever
 * Node turns from one's code to another's. A proxy would be simpler, but the program could tell it from its packet.
 */
export class ChangeAttribution {
  private readonly steps = new Map<string, OpenStep>();
  private readonly packets = new Map<unknown, Sharing>();
  private readonly contested = new Set<Sharing>();
  private stopListening: (() => void) | undefined;

  started({ run, visit, packet }: WorkflowEvent & { visit: number }, input: Snapshot): void {
    const sharing: Sharing = this.packets.get(packet) ?? { packet, open: new Set() };
    const step: OpenStep = { parent: this.current(), sharing, input };
    handOver(sharing, input, step);
    const above = lineOf(step.parent);
    if (sharing.before === undefined && [...sharing.open].some((other) => !above.includes(other))) {
      for (const other of sharing.open) other.view = input;
      sharing.before = input;
      this.contested.add(sharing);
      this.stopListening ??= this.listen();
    }
    if (sharing.before !== undefined) step.view = input;
    sharing.open.add(step);
    this.packets.set(packet, sharing);
    this.steps.set(`${run}/${visit}`, step);
  }

  /** The step's own changes, if it had a rival. */
  ended({ run, visit }: WorkflowEvent & { visit: number }, output: Snapshot): PacketChanges | undefined {
    const step = this.steps.get(`${run}/${visit}`);
    if (!step) return undefined;
    const { sharing } = step;
    handOver(sharing, output, step.parent);
    this.steps.delete(`${run}/${visit}`);
    sharing.open.delete(step);
    if (sharing.open.size === 0) {
      this.packets.delete(sharing.packet);
      this.contested.delete(sharing);
    }
    if (this.contested.size === 0) {
      this.stopListening?.();
      this.stopListening = undefined;
    }
    return step.view === undefined ? undefined : changesBetween(step.input, step.view);
  }

  private current(): OpenStep | undefined {
    const visit = hub.current.getStore();
    return visit && this.steps.get(`${visit.run.run}/${visit.visit}`);
  }

  private listen(): () => void {
    const before = (): void => {
      const line = lineOf(this.current());
      for (const sharing of new Set(line.map((step) => step.sharing))) {
        const next = line.find((step) => step.sharing === sharing);
        if (sharing.author !== next && this.contested.has(sharing))
          handOver(sharing, takeSnapshot(sharing.packet), next);
      }
    };
    const callbacks = createHook({ before }).enable();
    // From Node 24 on, the first hook misses the promises that were made before it.
    const stopPromises = promiseHooks.onBefore(before);
    return () => {
      callbacks.disable();
      stopPromises();
    };
  }
}
