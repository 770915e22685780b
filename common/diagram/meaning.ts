import { groupBy } from "../base/graph.ts";
import { oneLine, titleOf } from "../base/text.ts";
import { canBeStep, hasModule, isTrigger, kindOf } from "../kinds/traits.ts";
import { assemblyOf, type Connector, compareText, type Diagram, type Shape, shapeAtEnd, workflowOf } from "./model.ts";

export { packetTypeOf, workflowName } from "../kinds/workflow/names.ts";

/** `reference` uses an assembly, `step` orders a workflow, `documentation` means nothing to the build. */
export type ConnectorRole = "reference" | "step" | "documentation";

/** A line that could not order or reference anything, wherever its shapes were put. */
export function isAnnotation(
  diagram: Diagram,
  { from, to, arrow = "end" }: Pick<Connector, "from" | "to" | "arrow">,
): boolean {
  const documents = (shape: Shape | undefined): boolean => !shape || kindOf(shape).takesNoArrows === true;
  return arrow !== "end" || documents(shapeAtEnd(diagram, from)) || documents(shapeAtEnd(diagram, to));
}

export function roleOf(diagram: Diagram, connector: Pick<Connector, "from" | "to" | "arrow">): ConnectorRole {
  const from = shapeAtEnd(diagram, connector.from);
  const to = shapeAtEnd(diagram, connector.to);
  if (!from || !to || isAnnotation(diagram, connector)) return "documentation";
  const target = assemblyOf(diagram, to);
  if (target && target !== assemblyOf(diagram, from)) return "reference";
  const workflow = workflowOf(diagram, from);
  const leadsOn = canBeStep(from) || isTrigger(from);
  const tiesSteps = workflow && workflow === workflowOf(diagram, to) && leadsOn && canBeStep(to);
  return tiesSteps ? "step" : "documentation";
}

export function isConditional({ when, if: condition, onError }: Connector): boolean {
  return when !== undefined || condition !== undefined || Boolean(onError);
}

/** What a stack trace calls each shape, by id: its label, after its id where two shapes with code share one. */
export function traceNames(diagram: Diagram): Map<string, string> {
  const withCode = [...diagram.shapes.values()].filter(hasModule).sort((a, b) => compareText(a.id, b.id));
  const names = new Map<string, string>();
  for (const [title, shapes] of groupBy(withCode, titleOf)) {
    for (const { id } of shapes) names.set(id, shapes.length > 1 ? `${oneLine(id)}/${title}` : title);
  }
  return names;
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
