import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { listOf, titleOf } from "../../../../common/base/text.ts";
import type { Connector, End, Shape } from "../../../../common/diagram/model.ts";
import type { StepShape } from "../../../../common/kinds/shape.ts";
import type { WorkflowShape } from "../../../../common/kinds/traits.ts";
import { canBeStep, endsRun } from "../../../../common/kinds/traits.ts";
import { error } from "../problems.ts";
import { sortRoutes } from "./routes.ts";
import type { Step, Workflow } from "./types.ts";
import { checkGraph } from "./workflow-checks.ts";

function findStart(workflow: Shape, steps: readonly Step[], diagnostics: Diagnostic[]): Step | undefined {
  const entered = new Set(steps.flatMap(({ routes }) => routes.map(({ to }) => to)));
  const marked = steps.filter(({ shape }) => shape.start);
  const starts = marked.length > 0 ? marked : steps.filter((step) => !entered.has(step));
  if (starts.length === 1) return starts[0];
  const names = listOf(starts.map(({ shape }) => titleOf(shape)));
  const [problem, help] =
    marked.length > 0
      ? [`has more than one step marked as its start: ${names}`, "Keep the mark on one of them."]
      : starts.length > 0
        ? [
            `could start at more than one step: ${names}`,
            "Join them into one chain, or set `start: true` on one of them.",
          ]
        : steps.length > 0
          ? ["has no first step, because a connector enters every step", "Set `start: true` on the one to begin with."]
          : [
              "has several shapes, but no connector makes any of them a step",
              "Connect the steps in order, or set `start: true` on a single one.",
            ];
  diagnostics.push(
    error("workflow-start", `Workflow "${titleOf(workflow)}" ${problem}.`, { shape: workflow.id, help }),
  );
  return undefined;
}

/** Finds the steps among a workflow's members, and checks the graph that they make. */
export function planWorkflow(
  shape: WorkflowShape,
  members: readonly Shape[],
  connectorsFrom: ReadonlyMap<End, readonly Connector[]>,
  diagnostics: Diagnostic[],
): Workflow {
  const candidates: StepShape[] = members.filter(canBeStep);
  const targets = new Set(candidates.flatMap(({ id }) => connectorsFrom.get(id) ?? []).map(({ to }) => to));
  const byId = new Map<End, Step>();
  for (const member of candidates) {
    const isStep = member.start || candidates.length === 1 || connectorsFrom.has(member.id) || targets.has(member.id);
    if (isStep) byId.set(member.id, { shape: member, routes: [], choices: [], errorRoutes: [] });
  }
  const steps = [...byId.values()];
  for (const step of steps) {
    for (const connector of connectorsFrom.get(step.shape.id) ?? []) {
      const to = byId.get(connector.to);
      if (to && !endsRun(step.shape)) step.routes.push({ connector, to });
    }
    sortRoutes(step);
  }
  const start = candidates.length > 0 ? findStart(shape, steps, diagnostics) : undefined;
  return { shape, steps, start: start && checkGraph(steps, start, diagnostics) ? start : undefined };
}
