import { SymbolFlags } from "typescript/async";
import { toIdentifier } from "../../../../common/base/names.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { ancestorsOf, type Shape } from "../../../../common/diagram/model.ts";
import type { Extraction } from "../../../../common/edit/extract-workflow.ts";
import { isGroup, isTrigger, namesUsedBy } from "../../../../common/kinds/traits.ts";
import type { Asked } from "../../../../common/protocol/language.ts";
import type { Step } from "../../core/plan/types.ts";
import type { Checked } from "../check/type-declarations.ts";
import type { Linked } from "../link/link.ts";
import { lostAssertions } from "./lost-assertions.ts";
import { ownPacket } from "./own-packet.ts";
import { partOf } from "./step-boundary.ts";
import { type PlacedStep, placedStep } from "./step-site.ts";

/** What a step exports is seen only in its own workflow, so no such name may cross the cut. */
function checkNames(isMoving: (shape: Shape) => boolean, { workflow, unit }: PlacedStep, linked: Linked): void {
  const ofCode = (linked.modules.get(unit) ?? []).flatMap(({ shape, imports, origins }) =>
    origins ? [] : imports.map(({ binding }) => ({ shape, binding })),
  );
  const ofFields = workflow.steps.flatMap(({ shape }) =>
    namesUsedBy(shape).flatMap((name) =>
      linked.scopes.resolve(name, shape, unit).map((binding) => ({ shape, binding })),
    ),
  );
  const crossing = [...ofCode, ...ofFields].find(
    ({ shape, binding }) =>
      linked.scopes.exportsOf(unit).get(binding.name) !== binding &&
      binding.unit === unit &&
      linked.plan.stepOwners.has(binding.shape.id) &&
      isMoving(shape) !== isMoving(binding.shape),
  );
  if (!crossing) return;
  const { shape, binding } = crossing;
  throw new Error(
    `"${titleOf(shape)}" uses ${binding.name} of the step "${titleOf(binding.shape)}". Select both, or move it to a shape that is not a step.`,
  );
}

/** Whether a step's own words mention the error that led to it. */
function mentionsError(step: Step, { actions }: Linked): boolean {
  return actions.of(step).readsError === true && /\berror\b/.test(JSON.stringify({ ...step.shape, label: "", id: "" }));
}

async function freeName(wanted: string, { linked, project }: Checked): Promise<string> {
  const stem = toIdentifier(wanted, "pascal", "Part")
    .replace(/^./, (letter) => letter.toUpperCase())
    .replace(/(?<=.)Workflow$/, "");
  const isTaken = async (name: string): Promise<boolean> =>
    [name, `${name}Workflow`].some((each) => linked.scopes.everywhere(each).length > 0) ||
    [...linked.plan.diagram.shapes.values()].some(({ code = "" }) => isDeclared(name, code)) ||
    (await project.checker.resolveName(name, SymbolFlags.Type)) !== undefined;
  let name = stem;
  for (let number = 2; await isTaken(name); number++) name = stem + number;
  return name;
}

function isDeclared(name: string, code: string): boolean {
  const spelt = name.replaceAll("$", "\\$");
  return code.includes(name) && new RegExp(`\\b(interface|type|class|enum|import[^;\\n]*)\\W+${spelt}\\b`).test(code);
}

/** Works out how some steps become a workflow of their own. It throws an error that says why they cannot. */
export async function planExtraction({ shapes, name }: Asked<"extract">, checked: Checked): Promise<Extraction> {
  const { linked, files } = checked;
  const { diagram, stepOwners } = linked.plan;
  const chosen = new Set(shapes);
  const isMoving = (shape: Shape): boolean => [shape, ...ancestorsOf(diagram, shape)].some(({ id }) => chosen.has(id));
  // The steps of a selected workflow go with it, and are not themselves cut from anything.
  const isCut = (shape: Shape): boolean =>
    isMoving(shape) && ancestorsOf(diagram, shape).every((outer) => isGroup(outer) || !isMoving(outer));
  const cut = [...diagram.shapes.values()].filter((shape) => stepOwners.has(shape.id) && isCut(shape));
  const [any] = cut;
  if (!any || cut.some(({ id }) => stepOwners.get(id) !== stepOwners.get(any.id)))
    throw new Error("Select steps of one workflow.");
  const { workflow } = placedStep(any.id, linked, files);
  const steps = new Set(workflow.steps.filter(({ shape }) => isMoving(shape)));
  const part = partOf(workflow, steps, (step) => mentionsError(step, linked));
  const { graph: _, routes: __, ...boundary } = part;
  const first = placedStep(boundary.first, linked, files);
  const inside = shapes.filter((id) => {
    const shape = diagram.shapes.get(id);
    return shape && !isTrigger(shape) && ancestorsOf(diagram, shape).includes(workflow.shape);
  });
  const triggers = new Set<unknown>(first.step.triggers.map(({ id }) => id));
  const fromTriggers = [...diagram.connectors.values()].filter(
    ({ from, to }) => triggers.has(from) && to === part.first,
  );
  checkNames(isMoving, first, linked);

  const type = await freeName(name, checked);
  const own = await ownPacket(type, part, first, checked);
  const packet = linked.actions.packetOf(workflow.shape, first.unit);
  return {
    ...boundary,
    entering: [...part.entering, ...fromTriggers.map(({ id }) => id)],
    shapes: inside,
    label: name.trim() || type,
    workflow: `${type}Workflow`,
    ...(typeof own === "string"
      ? { changes: lostAssertions(part, first, linked.actions), shared: { packet, reason: own } }
      : own),
  };
}
