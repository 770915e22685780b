import { toIdentifier } from "../../base/names.ts";
import { labelOf } from "../../base/text.ts";
import type { BaseShape } from "../fields.ts";

type NamedWorkflow = BaseShape & { readonly name?: string; readonly packet?: string };

/** The identifier under which code reaches a workflow. */
export function workflowName(workflow: NamedWorkflow): string {
  return workflow.name ?? toIdentifier(labelOf(workflow), "pascal", "Workflow");
}

/** The type that a workflow's steps take: `Order` for `OrderWorkflow`, unless `packet` says otherwise. */
export function packetTypeOf(workflow: NamedWorkflow): string {
  if (workflow.packet !== undefined) return workflow.packet;
  const labelled = toIdentifier(labelOf(workflow), "pascal", "Workflow");
  return labelled.replace(/_?Workflow$/, "") || "Packet";
}
