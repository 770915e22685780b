import { groupBy } from "../../../common/base/graph.ts";
import { packetTypeOf, workflowName } from "../../../common/diagram/meaning.ts";
import { type Diagram, labelOf, type Shape } from "../../../common/diagram/model.ts";
import type { ShapePatch } from "../../../common/edit/shapes.ts";
import { holdsTypeScript, isTrigger, isWorkflow, kindOf } from "../../../common/kinds/traits.ts";
import { planDiagram } from "../core/plan/plan.ts";
import type { Unit, Workflow } from "../core/plan/types.ts";
import { analyze } from "../typescript/syntax/analyze.ts";
import { renameIdentifiers } from "./rename-identifiers.ts";

interface Exported {
  readonly name: string;
  readonly shape: Shape;
  readonly unit: Unit;
  /** For a step's export, the workflow that alone sees it. */
  readonly workflow?: Workflow;
}

function allExports(diagram: Diagram): Exported[] {
  const { plan } = planDiagram(diagram);
  return plan.units.flatMap((unit) => [
    ...unit.workflows.map(({ shape }) => ({ name: workflowName(shape), shape, unit })),
    ...unit.shapes
      .filter((shape) => holdsTypeScript(shape) && !isTrigger(shape))
      .flatMap((shape) =>
        analyze(shape.code ?? "")
          .exports.filter(({ name }) => name !== "default")
          .map(({ name }) => ({ name, shape, unit, workflow: plan.stepOwners.get(shape.id) })),
      ),
  ]);
}

/** The exports of pasted shapes that another shape had first. */
export function findClashes(diagram: Diagram, pasted: readonly string[], exported = allExports(diagram)): Exported[] {
  const ids = new Set(pasted);
  const earlier = groupBy(
    exported.filter(({ shape }) => !ids.has(shape.id)),
    ({ name }) => name,
  );
  return exported.filter(
    (own) =>
      ids.has(own.shape.id) &&
      earlier
        .get(own.name)
        ?.some(({ unit, workflow }) => unit === own.unit && (!workflow || !own.workflow || workflow === own.workflow)),
  );
}

/** Gives each clashing export a free name, in the pasted shapes alone. */
export function renameClashes(diagram: Diagram, pasted: readonly string[]): [string, ShapePatch][] {
  const exported = allExports(diagram);
  const clashes = findClashes(diagram, pasted, exported);
  const shapes = pasted.flatMap((id) => diagram.shapes.get(id) ?? []);
  const taken = new Set(exported.map(({ name }) => name));
  const names = new Map<string, string>();
  for (const { name } of clashes) {
    const stem = name.replace(/\d+$/, "");
    let number = 2;
    while (taken.has(stem + number) || shapes.some(({ code }) => code?.includes(stem + number))) number++;
    names.set(name, stem + number);
    taken.add(stem + number);
  }
  const rename = (code: string): string => renameIdentifiers(code, names);
  const renameWithin = (prefix: string, text: string): string => rename(prefix + text).slice(prefix.length);
  const renameField = (text: string): string => names.get(text) ?? renameWithin("[", `${text}]`).slice(0, -1);
  return shapes.map((shape) => {
    const patch: ShapePatch = { ...kindOf(shape).renamed?.(shape, renameField) };
    if (holdsTypeScript(shape) && shape.code !== undefined) patch.code = rename(shape.code);
    if (isWorkflow(shape) && names.has(workflowName(shape))) patch.name = names.get(workflowName(shape));
    const packet = isWorkflow(shape) && renameWithin("let _: ", packetTypeOf(shape));
    if (packet && packet !== packetTypeOf(shape)) patch.packet = packet;
    // A label that repeats the export follows it. A workflow's label also names its packet, so it stays.
    if (holdsTypeScript(shape) && names.has(labelOf(shape))) patch.label = names.get(labelOf(shape));
    return [shape.id, patch];
  });
}
