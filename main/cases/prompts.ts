// The prompts of a case's model steps: those that were answered, and those that would be sent today.

import { titleOf } from "../../common/base/text.ts";
import type { CaseRun, CaseStep } from "../../common/cases/case.ts";
import type { Shape } from "../../common/diagram/model.ts";
import { modelSteps } from "../../common/kinds/traits.ts";
import type { ChangedPrompt } from "../../common/protocol/cases.ts";
import type { FilledPart } from "../../common/protocol/models.ts";
import { changeSnapshot } from "../../common/trace/packet-changes.ts";
import { LONGEST_PROMPT } from "../../common/trace/records.ts";
import type { Snapshot } from "../../common/trace/snapshot.ts";
import { fillPrompt } from "./fill-prompt.ts";

/** Each step of a run and of the runs within it, with the packet that it got. */
export function* turnsOf(run: CaseRun, outer: Snapshot = null): Generator<{ turn: CaseStep; packet: Snapshot }> {
  let packet = run.packet ?? outer;
  for (const turn of run.steps) {
    yield { turn, packet };
    // The runs of a `forEach` take turns on one packet.
    let shared = packet;
    for (const inner of turn.runs ?? []) {
      yield* turnsOf(inner, shared);
      if (inner.packet === undefined) shared = inner.steps.reduce(changeSnapshot, shared);
    }
    packet = changeSnapshot(packet, turn);
  }
}

/** An unknown part stands for any text, and so does what a trace has cut off. */
function couldGive(parts: readonly FilledPart[], recorded: string): boolean {
  const known = [""];
  for (const { is, text } of parts) known.push(is === "unknown" ? "" : known.pop() + text);
  const [first = "", ...rest] = known;
  if (recorded.length === LONGEST_PROMPT) return recorded.startsWith(first.slice(0, LONGEST_PROMPT));
  const last = rest.pop();
  if (last === undefined) return recorded === first;
  let at = first.length;
  for (const text of rest) {
    at = recorded.indexOf(text, at);
    if (at < 0) return false;
    at += text.length;
  }
  return recorded.startsWith(first) && recorded.slice(at).endsWith(last);
}

/** The two texts from shortly before where they part. */
function excerpts(recorded: string, current: string): Pick<ChangedPrompt, "recorded" | "current"> {
  let same = 0;
  while (same < recorded.length && recorded[same] === current[same]) same++;
  const [from, to] = [Math.max(0, same - 40), same + 120];
  const cut = (text: string): string => `${from > 0 ? "…" : ""}${text.slice(from, to)}${text.length > to ? "…" : ""}`;
  return { recorded: cut(recorded), current: cut(current) };
}

/** Each model step whose recorded answer was given to another prompt than its packet gives today. */
export function changedPrompts(testCase: CaseRun, shapes: ReadonlyMap<string, Shape>): ChangedPrompt[] {
  const steps = new Map(modelSteps(shapes.values()).map((shape) => [shape.id, shape]));
  const changed = new Map<string, ChangedPrompt>();
  for (const { turn, packet } of steps.size > 0 ? turnsOf(testCase) : []) {
    const { step, asked } = turn;
    const shape = steps.get(step);
    if (!shape || !asked || changed.has(step)) continue;
    const filled = fillPrompt(shape, packet);
    const part = (["prompt", "system"] as const).find((name) => !couldGive(filled[name], asked[name] ?? ""));
    if (!part) continue;
    const noun = part === "system" ? "system prompt" : "prompt";
    const message = `The ${noun} of step "${titleOf(shape)}" differs from the one whose answer was recorded`;
    changed.set(step, { step, message, ...excerpts(asked[part] ?? "", filled[part].map(({ text }) => text).join("")) });
  }
  return [...changed.values()];
}
