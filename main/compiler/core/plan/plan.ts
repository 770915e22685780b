import { dirname, resolve } from "node:path";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { safeFileName, uniqueNamer } from "../../../../common/base/file-names.ts";
import { components, groupBy } from "../../../../common/base/graph.ts";
import { listOf, oneLine, titleOf } from "../../../../common/base/text.ts";
import { roleOf } from "../../../../common/diagram/meaning.ts";
import {
  ancestorsOf,
  assemblyOf,
  compareText,
  type Diagram,
  labelOf,
  type Shape,
  shapeAtEnd,
  workflowOf,
} from "../../../../common/diagram/model.ts";
import { holdsSource, isAssembly, isWorkflow, mustBeStep } from "../../../../common/kinds/traits.ts";
import { conflictsIn } from "../../../../common/merge/conflicts.ts";
import { error, warning } from "../problems.ts";
import { planAssets } from "./assets.ts";
import { separateLinked } from "./linked.ts";
import { checkTriggers } from "./triggers.ts";
import type { Plan, Unit, Variant, Workflow } from "./types.ts";
import { planWorkflow } from "./workflow.ts";

function checkNesting(diagram: Diagram, assembly: Shape, diagnostics: Diagnostic[]): void {
  const outer = ancestorsOf(diagram, assembly).find((container) => isAssembly(container) || isWorkflow(container));
  if (!outer) return;
  const message = `Assembly "${titleOf(assembly)}" is inside the ${outer.kind} "${titleOf(outer)}", and assemblies do not nest.`;
  diagnostics.push(
    error("nested-assembly", message, { shape: assembly.id, help: "Move it out, and draw an arrow to it instead." }),
  );
}

function orderUnits(units: readonly Unit[], diagnostics: Diagnostic[]): Unit[] {
  return components(units, (unit) => unit.references.keys()).flatMap((members) => {
    const [first, second] = members;
    if (first && second) {
      const message = `The assemblies ${listOf(members.map(({ label }) => oneLine(label)))} reference each other in a cycle.`;
      const help = "Remove one of the arrows, or move what they share into an assembly of its own.";
      const closing = [...first.references].find(([target]) => members.includes(target))?.[1][0];
      diagnostics.push(error("reference-cycle", message, { help, shape: first.assembly?.id, connector: closing?.id }));
    }
    return members;
  });
}

/** The file that holds an assembly, or without one the root program. */
type HomeOf = (assembly?: Shape) => { readonly path: string; readonly diagram: Diagram };

/** Membership, references, build order and workflow graphs. It knows no programming language. */
export function planDiagram(
  diagram: Diagram,
  homeOf: HomeOf = () => ({ path: "", diagram }),
  variant: Variant = {},
): { plan: Plan; diagnostics: Diagnostic[] } {
  const diagnostics = conflictsIn(diagram);
  const shapes = [...diagram.shapes.values()].sort((a, b) => compareText(a.id, b.id));
  const nameFile = uniqueNamer();
  const newUnit = (label: string, assembly?: Shape): Unit => {
    const fileName = nameFile(safeFileName(label, "assembly"));
    const {
      path,
      diagram: { settings },
    } = homeOf(assembly);
    const folder = dirname(path);
    const tsconfig = settings.tsconfig === undefined ? undefined : resolve(folder, settings.tsconfig);
    const dependencies = Object.keys(settings.dependencies ?? {});
    return {
      assembly,
      label,
      fileName,
      path,
      folder,
      tsconfig,
      dependencies,
      models: settings.models,
      shapes: [],
      workflows: [],
      references: new Map(),
    };
  };
  const root = newUnit("main");
  const assemblies = new Map<Shape | undefined, Unit>();
  for (const shape of shapes) {
    if (!isAssembly(shape)) continue;
    checkNesting(diagram, shape, diagnostics);
    assemblies.set(shape, newUnit(labelOf(shape), shape));
  }
  const unitOf = (shape: Shape | undefined): Unit => assemblies.get(shape && assemblyOf(diagram, shape)) ?? root;

  const connectors = [...diagram.connectors.values()].sort(
    (a, b) => compareText(String(a.to), String(b.to)) || compareText(String(a.from), String(b.from)),
  );
  const byRole = groupBy(connectors, (connector) => roleOf(diagram, connector));
  for (const connector of byRole.get("reference") ?? []) {
    const { references } = unitOf(shapeAtEnd(diagram, connector.from));
    const target = unitOf(shapeAtEnd(diagram, connector.to));
    const drawn = references.get(target);
    if (drawn) drawn.push(connector);
    else references.set(target, [connector]);
  }

  const members = groupBy(shapes, (shape) => workflowOf(diagram, shape));
  const routes = groupBy(byRole.get("step") ?? [], ({ from }) => from);
  const stepOwners = new Map<string, Workflow>();
  for (const shape of shapes) {
    if (holdsSource(shape)) unitOf(shape).shapes.push(shape);
    if (!isWorkflow(shape)) continue;
    const workflow = planWorkflow(shape, members.get(shape) ?? [], routes, diagnostics);
    unitOf(shape).workflows.push(workflow);
    for (const step of workflow.steps) stepOwners.set(step.shape.id, workflow);
  }

  for (const shape of shapes) {
    if (!mustBeStep(shape) || stepOwners.has(shape.id)) continue;
    const help = workflowOf(diagram, shape) ? "Connect it to a step." : "Move it into a workflow.";
    diagnostics.push(
      warning("not-a-step", `"${titleOf(shape)}" never runs, because it is not a step of a workflow.`, {
        shape: shape.id,
        help,
      }),
    );
  }
  checkTriggers(diagram, shapes, diagnostics);
  const { units: built, linked } = separateLinked([...assemblies.values(), root], diagnostics);
  const units = orderUnits(built, diagnostics);
  const assets = planAssets(shapes, (shape) => unitOf(shape).folder, diagnostics);
  return { plan: { variant, diagram, units, root, stepOwners, assets, linked }, diagnostics };
}
