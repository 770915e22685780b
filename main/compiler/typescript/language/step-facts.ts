import { reachable } from "../../../../common/base/graph.ts";
import { expressionsIn } from "../../../../common/kinds/arguments.ts";
import { holdsTemplate, ownField } from "../../../../common/kinds/traits.ts";
import type { Answer, StepFacts } from "../../../../common/protocol/language.ts";
import type { Step } from "../../core/plan/types.ts";
import type { Action } from "../kinds/action.ts";
import type { Linked } from "../link/link.ts";
import { OTHER_VALUES } from "../probes/step-types.ts";
import { packetUseOf } from "../syntax/packet-use.ts";

const TAG = /(?<!\\)\{\{[^{}]*\}\}/g;
const FIELD = /\bpacket\b(?:\??\.([\p{ID_Continue}$]+))?/gu;

function stepOf({ plan }: Linked, id: string): Step | undefined {
  return plan.stepOwners.get(id)?.steps.find(({ shape }) => shape.id === id);
}

/** The fields that some paths or expressions name, with "" for the packet as a whole. */
function fieldsIn(texts: readonly (string | undefined)[]): string[] {
  return texts.flatMap((text = "") => [...text.matchAll(FIELD)].map(([, field = ""]) => field));
}

function ownFields(
  { shape }: Step,
  { binding, writes = [], sets, use: known }: Action,
): { reads: string[]; writes: string[] } {
  const use = known ?? (binding && packetUseOf(binding.shape.code ?? "", binding.start));
  const tags = holdsTemplate(shape) ? (`${shape.code}\n${ownField(shape, "system")}`.match(TAG) ?? []) : [];
  const asPath = (field: string): string => `packet.${field.replace(/^packet\./, "")}`;
  const [kept, stored] = [writes.map(asPath), shape.into === undefined ? undefined : asPath(shape.into)];
  // The first argument of a step that sets fields is the packet in which it sets them.
  const given = expressionsIn(ownField(shape, "with")).slice(sets ? 1 : 0);
  const callee = ownField(shape, "use")?.replace(/.*#.*/, "");
  return {
    reads: fieldsIn([shape.forEach, callee, ...given, ...tags, ...kept, ...(use?.read ?? [])]),
    writes: fieldsIn([...(use?.assigned ?? []), ...(use?.changed ?? []), ...kept, ...(sets ?? []).map(asPath), stored]),
  };
}

/** A step that runs a workflow on its own packet touches all that the workflow's steps do. */
export function stepFactsOf(linked: Linked, id: string): StepFacts | undefined {
  const step = stepOf(linked, id);
  if (!step || !linked.plan.stepOwners.get(id)?.start) return undefined;
  const { actions } = linked;
  const stepsRunBy = (outer: Step): Step[] =>
    ownField(outer.shape, "with") ? [] : (actions.of(outer).runs?.target?.steps ?? []);
  const all = [...reachable([step], stepsRunBy)];
  const touched = all.map((each) => ownFields(each, actions.of(each)));
  const [reads, writes] = [new Set(touched.flatMap((own) => own.reads)), new Set(touched.flatMap((own) => own.writes))];
  const passesPacket = [reads.delete(""), writes.delete("")].includes(true);
  const { runs, tools = [] } = actions.of(step);
  const called = [...(runs?.target ? [{ name: runs.name, shape: runs.target.shape }] : []), ...tools];
  const calls = called.filter(({ shape }) => shape.id !== id).map(({ name, shape }) => ({ name, shape: shape.id }));
  return { reads: [...reads], writes: [...writes], passesPacket, calls };
}

export function resultsOf(linked: Linked, id: string): Answer<"results"> {
  const step = stepOf(linked, id);
  const results = (step && linked.actions.of(step).results) ?? [];
  return results.filter((text) => text !== OTHER_VALUES && text !== "undefined").map((text) => JSON.parse(text));
}
