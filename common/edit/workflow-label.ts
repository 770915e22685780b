import { languageOf } from "../diagram/languages.ts";
import { packetTypeOf, workflowName } from "../diagram/meaning.ts";
import { type Shape, workflowOf } from "../diagram/model.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { withMembers } from "../diagram/store.ts";
import type { WorkflowShape } from "../kinds/traits.ts";
import { holdsSource, isWorkflow, workflowRunBy } from "../kinds/traits.ts";
import { updateShape } from "./shapes.ts";

function mentions(text: string | undefined, name: string): boolean {
  return text?.includes(name) === true && text.split(/[^\p{ID_Continue}$]+/u).includes(name);
}

/** The packet's type that goes with a label. It cannot have the workflow's own name. */
function packetFor(workflow: Shape): string {
  const plain = { ...workflow, packet: undefined, name: undefined };
  const implied = packetTypeOf(plain);
  return implied === workflowName(plain) ? `${implied}Packet` : implied;
}

function packetAfter(store: DiagramStore, before: WorkflowShape, after: WorkflowShape): string | undefined {
  if (workflowOf(store, before)) return before.packet;
  const old = packetTypeOf(before);
  const isWrittenFor = (shape: Shape): boolean =>
    mentions(shape.code, old) && !languageOf(store, shape).untouched.test(shape.code ?? "");
  const stays =
    (before.packet !== undefined && old !== packetFor(before)) ||
    [...withMembers(store, [before.id])].some((id) => isWrittenFor(store.shape(id)));
  const packet = stays ? old : packetFor(after);
  return packet === packetTypeOf({ ...after, packet: undefined }) ? undefined : packet;
}

function nameAfter(store: DiagramStore, before: WorkflowShape, after: WorkflowShape): string | undefined {
  const old = workflowName(before);
  if (old === workflowName(after)) return before.name;
  const others = [...store.shapes.values()].filter(({ id }) => id !== before.id);
  const isUsed = others.some(
    (other) =>
      (!isWorkflow(other) && workflowRunBy(other) === old) ||
      (holdsSource(other) && mentions(other.code, old) && !languageOf(store, other).untouched.test(other.code ?? "")),
  );
  // A copy is relabelled in order to part it from its original.
  const isCopy = others.some((other) => isWorkflow(other) && workflowName(other) === old);
  return isUsed && !isCopy ? old : undefined;
}

/**
 * Gives a workflow a new label without breaking code: its name and its packet's type follow the label only while
 * nothing written depends on them. `before` is the workflow as it was when the typing began.
 */
export function relabelWorkflow(store: DiagramStore, before: WorkflowShape, label: string | undefined): void {
  const after = { ...before, label };
  updateShape(store, before.id, {
    label,
    packet: packetAfter(store, before, after),
    name: nameAfter(store, before, after),
  });
}
