import { packetTypeOf } from "../meaning.ts";
import { type Diagram, labelOf, type Shape, workflowOf } from "../model.ts";
import { toIdentifier } from "../names.ts";
import type { DiagramStore } from "../store.ts";
import { withMembers } from "./tree.ts";

const DECISION_BODY = "return true;";
const UNTOUCHED = /^export function [^\s(]+\(packet: [^\n]*\)(: boolean)? \{\n {2}(return true;)?\n\}\n$/;

/** The code with which a step starts. A diamond's answers yes or no. */
export function stepSkeleton(diagram: Diagram, step: Shape): string {
  const workflow = workflowOf(diagram, step);
  const head = `export function ${toIdentifier(labelOf(step), "camel", "run")}(packet: ${workflow ? packetTypeOf(workflow) : "unknown"})`;
  return step.look === "diamond" ? `${head}: boolean {\n  ${DECISION_BODY}\n}\n` : `${head} {\n  \n}\n`;
}

/** Until someone writes in it, a step's skeleton follows the step's label and its workflow's packet. */
export function refreshSkeletons(store: DiagramStore, ids: Iterable<string>): void {
  for (const id of withMembers(store, ids)) {
    const shape = store.shape(id);
    if (shape.kind === "code" && UNTOUCHED.test(shape.code ?? ""))
      store.setShape(id, { ...shape, code: stepSkeleton(store, shape) });
  }
}
