// A traced run, as a reply in a chat.

import { ownField } from "../../../common/kinds/traits.ts";
import type { ModelPart, TracedRun, TracedStep } from "../../../common/trace/records.ts";
import { partsOf } from "../../../common/trace/restore.ts";
import type { Snapshot } from "../../../common/trace/snapshot.ts";
import { answerFieldsOf, type Partner } from "./chat-packet.ts";

export type ChatItem =
  | { readonly kind: "answer" | "note"; readonly text: string }
  /** What a model said on the way, such as a sub-agent. */
  | { readonly kind: "aside"; readonly step: string; readonly text: string }
  | (Extract<ModelPart, { kind: "tool" }> & { readonly inner: readonly ChatItem[] });

function valueAt(packet: Snapshot | undefined, path: string): Snapshot | undefined {
  return path.split(".").reduce((value, key) => partsOf(value ?? null)?.get(key), packet);
}

function itemsOfStep(runs: readonly TracedRun[], run: TracedRun, step: TracedStep, speaks: boolean): ChatItem[] {
  const started = runs.filter(({ parent }) => parent?.run === run.run && parent.visit === step.visit);
  const within = (inner: TracedRun): ChatItem[] => inner.steps.flatMap((one) => itemsOfStep(runs, inner, one, false));
  const own = (step.model?.parts ?? []).map((part): ChatItem => {
    if (part.kind === "repair") return { kind: "note", text: `Sent back for repair: ${part.problem}` };
    if (part.kind === "notice") return { kind: "note", text: part.text };
    if (part.kind === "text")
      return speaks ? { kind: "answer", text: part.text } : { kind: "aside", step: step.label, text: part.text };
    // A call that was refused has started no run.
    const index = started.findIndex(
      ({ workflow, status }) => workflow === part.tool && (!part.failed || status === "failed"),
    );
    return { ...part, inner: index < 0 ? [] : started.splice(index, 1).flatMap(within) };
  });
  return [...own, ...started.flatMap(within)];
}

/** What the models have said and called so far. An answer that other steps have given or changed comes last. */
export function itemsOf(partner: Partner, runs: readonly TracedRun[], run: TracedRun): ChatItem[] {
  // An answer with a schema streams as JSON.
  const speaks = ({ shape }: TracedStep): boolean =>
    partner.speakers.some((speaker) => speaker.id === shape && ownField(speaker, "schema") === undefined);
  const items = run.steps.flatMap((step) => itemsOfStep(runs, run, step, speaks(step)));
  const said = items.flatMap((item) => (item.kind === "answer" ? item.text.trim() : []));
  const stored = [...new Set(answerFieldsOf(partner))].flatMap((field): ChatItem[] => {
    const text = valueAt(run.output, field);
    const isFresh =
      typeof text === "string" && text !== "" && text !== valueAt(run.input, field) && !said.includes(text);
    return isFresh ? [{ kind: "answer", text }] : [];
  });
  return [...items, ...stored];
}
