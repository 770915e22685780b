import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { listOf, titleOf } from "../../../../common/base/text.ts";
import type { Connector, End, Shape } from "../../../../common/diagram/model.ts";
import { rootOf, startsAmong, stepsAmong } from "../../../../common/diagram/steps/routes.ts";
import type { WorkflowShape } from "../../../../common/kinds/traits.ts";
import { canBeStep } from "../../../../common/kinds/traits.ts";
import { error } from "../problems.ts";
import { planTriggers } from "./triggers.ts";
import type { Step, Workflow } from "./types.ts";
import { checkGraph } from "./workflow-checks.ts";

function findStart(workflow: Shape, steps: readonly Step[], diagnostics: Diagnostic[]): Step | undefined {
  const starts = startsAmong(steps);
  if (starts.length === 1) return starts[0];
  const names = listOf(starts.map(({ shape }) => titleOf(shape)));
  const [problem, help] = starts.some(({ shape }) => shape.start)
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
  const steps = stepsAmong(members, connectorsFrom);
  const start = members.some(canBeStep) ? findStart(shape, steps, diagnostics) : undefined;
  const triggers = planTriggers(members, steps, diagnostics);
  const isSound = start && checkGraph(steps, rootOf(start, steps), diagnostics);
  return { shape, steps, triggers, start: isSound ? start : undefined };
}
