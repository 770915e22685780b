/// <reference path="../../../runtime/workflow.d.ts" />

import { groupBy } from "../../../common/base/graph.ts";
import { type CaseRun, type CaseStep, REPLAY_ERROR } from "../../../common/cases/case.ts";
import { claimRun } from "../../../common/cases/compare.ts";
import { outdatedTarget } from "../../../common/cases/targets.ts";
import { ValueComparer } from "../../../common/cases/values.ts";
import { changePacket } from "../../../common/trace/packet-changes.ts";
import { RestoreError, restore } from "../../../common/trace/restore.ts";
import { takeSnapshot } from "../../../common/trace/snapshot.ts";
import { remakeThrown } from "../../../common/trace/thrown.ts";
import { emit, hub, type Visit } from "../../../runtime/trace.ts";
import type { Script } from "./request.ts";

/** A live run's place in its record. */
interface Playing {
  /** The turns that each step has yet to take. */
  readonly turns: Map<string, CaseStep[]>;
  /** By visit: the turn that it took, and the runs that it has yet to start. */
  readonly visits: Map<number, { readonly turn?: CaseStep; readonly runs: CaseRun[] }>;
  /** Where a failing branch cut the others short: it, and what waits for it. */
  readonly culprit?: CaseStep;
  readonly waiting: (() => void)[];
}

function playingOf({ steps }: CaseRun): Playing {
  const wasCut = steps.some(({ interrupted }) => interrupted);
  const culprit = wasCut ? steps.findLast(({ threw, interrupted }) => threw && !interrupted) : undefined;
  return { turns: groupBy(steps, ({ step }) => step), visits: new Map(), culprit, waiting: [] };
}

/** Has the script's stubs answered for, from the next run on. The signal stops a run for which the record has no answer. */
export function answerFromRecord({ testCase, stubs, outside, targets }: Script): AbortSignal {
  const refusal = new AbortController();
  const values = new ValueComparer(testCase.ignore ?? []);
  const playing = new Map<number, Playing>();

  hub.observers.add((event) => {
    if (event.type === "run-start") {
      const { parent, shape: workflow } = event;
      const left = parent && playing.get(parent.run)?.visits.get(parent.visit)?.runs;
      const packet = hub.current.getStore()?.run.packet === event.packet ? undefined : takeSnapshot(event.packet);
      const run = playing.size === 0 ? testCase : left && claimRun(left, { workflow, packet }, values);
      if (run) playing.set(event.run, playingOf(run));
    }
    const run = playing.get(event.run);
    if (event.type === "step-start") {
      const turn = run?.turns.get(event.shape)?.shift();
      run?.visits.set(event.visit, { turn, runs: [...(turn?.runs ?? [])] });
    }
    if (event.type === "step-end" && run?.visits.get(event.visit)?.turn === run?.culprit)
      setImmediate(() => run?.waiting.splice(0).map((resume) => resume()));
  });

  const refuse = (message: string): never => {
    const error = Object.assign(new Error(message), { name: REPLAY_ERROR });
    refusal.abort(error);
    throw error;
  };
  const answer = ({ run, shape, step, visit }: Visit, turn: CaseStep | undefined): unknown => {
    if (!turn) return refuse(`The case has no answer for this turn of step "${step}".`);
    // The answer stays with the prompt that it was given to, if the case is updated.
    if (turn.asked) emit(run, { type: "model", shape, step, visit, activity: { kind: "prompt", ...turn.asked } });
    try {
      changePacket(run.packet, turn);
      const outdated = outdatedTarget(turn, targets.get(shape) ?? {}, run.packet, !outside.has(shape));
      if (outdated) return refuse(`Step "${step}" has changed since the case was recorded: ${outdated}.`);
      if (turn.threw) throw remakeThrown(turn.threw);
      return turn.returned === undefined ? undefined : restore(turn.returned, "Its return value");
    } catch (error) {
      throw error instanceof RestoreError ? refuse(error.message) : error;
    }
  };

  hub.intercept = <Result>(visit: Visit, call: () => Result): Result => {
    if (!stubs.has(visit.shape)) return call();
    const run = playing.get(visit.run.run);
    const turn = run?.visits.get(visit.visit)?.turn;
    const wasCutShort = turn ? turn.interrupted && turn.threw && !turn.next : outside.has(visit.shape);
    // A plain value does for a step that is awaited too. One that was cut short must not fail before the culprit.
    if (!wasCutShort || !run?.culprit) return answer(visit, turn) as Result;
    const cut = new Promise<void>((resume) => run.waiting.push(resume));
    return cut.then(() => Promise.reject(new Error("Another branch has failed."))) as Result;
  };
  return refusal.signal;
}
