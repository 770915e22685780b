import { toIdentifier } from "../base/names.ts";
import { assemblyOf, type Connector, type Diagram, labelOf, type Shape, shapeAtEnd, workflowOf } from "./model.ts";

/** `reference` uses an assembly, `step` orders a workflow, `documentation` means nothing to the build. */
export type ConnectorRole = "reference" | "step" | "documentation";

const DOCUMENTING_KINDS = new Set(["note", "image", "file"]);
const STEP_KINDS = new Set(["code", "workflow", "end", "call", "llm", "approval"]);

export function canBeStep(shape: Shape): boolean {
  return STEP_KINDS.has(shape.kind);
}

/** A line that could not order or reference anything, wherever its shapes were put. */
export function isAnnotation(
  diagram: Diagram,
  { from, to, arrow = "end" }: Pick<Connector, "from" | "to" | "arrow">,
): boolean {
  const documents = (shape: Shape | undefined): boolean => !shape || DOCUMENTING_KINDS.has(shape.kind);
  return arrow !== "end" || documents(shapeAtEnd(diagram, from)) || documents(shapeAtEnd(diagram, to));
}

export function roleOf(diagram: Diagram, connector: Pick<Connector, "from" | "to" | "arrow">): ConnectorRole {
  const from = shapeAtEnd(diagram, connector.from);
  const to = shapeAtEnd(diagram, connector.to);
  if (!from || !to || isAnnotation(diagram, connector)) return "documentation";
  const target = assemblyOf(diagram, to);
  if (target && target !== assemblyOf(diagram, from)) return "reference";
  const workflow = workflowOf(diagram, from);
  const tiesSteps = workflow && workflow === workflowOf(diagram, to) && canBeStep(from) && canBeStep(to);
  return tiesSteps ? "step" : "documentation";
}

/** The identifier under which code reaches a workflow. */
export function workflowName(workflow: Shape): string {
  return workflow.name ?? toIdentifier(labelOf(workflow), "pascal", "Workflow");
}

/** The type that a workflow's steps take: `Order` for `OrderWorkflow`, unless `packet` says otherwise. */
export function packetTypeOf(workflow: Shape): string {
  if (workflow.packet !== undefined) return workflow.packet;
  const labelled = toIdentifier(labelOf(workflow), "pascal", "Workflow");
  return labelled.replace(/_?Workflow$/, "") || "Packet";
}

/** The exports that a model step names: its schema, and the tools that are not MCP servers. */
export function namesUsedBy({ schema, tools = [] }: Shape): string[] {
  return [schema, ...tools].filter((name) => typeof name === "string");
}

/** The fields of a shape that only say how it is drawn. */
export const STYLE_FIELDS: ReadonlySet<string> = new Set([
  "at",
  "z",
  "look",
  "fill",
  "stroke",
  "textColor",
  "textSize",
  "collapsed",
]);

/** The patch that hands a connector's line and label back to the router. */
export const AUTOMATIC = { fromSide: undefined, toSide: undefined, via: undefined, labelAt: undefined } as const;
