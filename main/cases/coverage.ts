import { groupBy } from "../../common/base/graph.ts";
import { type CaseRun, type CaseStep, stepsWithin } from "../../common/cases/case.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import type { Coverage } from "../../common/protocol/cases.ts";
import { planDiagram } from "../compiler/core/plan/plan.ts";
import type { Route, Step } from "../compiler/core/plan/types.ts";

/** A record names the next step and not the route, so an error route is told from another by whether the step threw. */
function wasTaken(route: Route, from: Step, visits: readonly CaseStep[]): boolean {
  const isForErrors = from.errorRoutes.includes(route);
  const hasTwin = from.routes.some(
    (other) => other.to === route.to && from.errorRoutes.includes(other) !== isForErrors,
  );
  return visits.some(
    ({ next, threw }) => next?.includes(route.to.shape.id) && (!hasTwin || isForErrors === (threw !== undefined)),
  );
}

/** Which of a diagram's steps and routes the recorded runs pass through. */
export function coverageOf(diagram: Diagram, runs: readonly CaseRun[]): Coverage {
  const recorded = runs.flatMap(stepsWithin);
  const visits = groupBy(recorded, ({ step }) => step);
  // An end is reached, and leaves no record of its own.
  const reached = new Set(recorded.flatMap(({ step, next = [] }) => [step, ...next]));
  const steps = [...new Set(planDiagram(diagram).plan.stepOwners.values())].flatMap((workflow) => workflow.steps);
  return {
    steps: steps.length,
    routes: steps.flatMap(({ routes }) => routes).length,
    missedSteps: steps.map(({ shape }) => shape.id).filter((id) => !reached.has(id)),
    missedRoutes: steps.flatMap((step) =>
      step.routes
        .filter((route) => !wasTaken(route, step, visits.get(step.shape.id) ?? []))
        .map(({ connector }) => connector.id),
    ),
  };
}
