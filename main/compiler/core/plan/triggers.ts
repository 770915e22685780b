import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { type Diagram, type Shape, workflowOf } from "../../../../common/diagram/model.ts";
import { isTrigger } from "../../../../common/kinds/traits.ts";
import { parseRoute, pathPattern } from "../../../../common/kinds/trigger/route.ts";
import { error } from "../problems.ts";
import type { Step, Trigger } from "./types.ts";

/** The triggers among a workflow's members, each with the one step that it points at. */
export function planTriggers(members: readonly Shape[], steps: readonly Step[], diagnostics: Diagnostic[]): Trigger[] {
  return members.filter(isTrigger).flatMap((shape) => {
    const [start, second] = steps.filter(({ triggers }) => triggers.includes(shape));
    if (start && !second) return { shape, start };
    const [problem, help] = start
      ? ["points at more than one step", "Keep one arrow. To run steps at once, lead to a step that forks."]
      : ["points at no step", "Draw an arrow from it to the step that it starts."];
    diagnostics.push(error("trigger-target", `Trigger "${titleOf(shape)}" ${problem}.`, { shape: shape.id, help }));
    return [];
  });
}

/** What only the whole diagram shows: a trigger in no workflow, and two for one route. */
export function checkTriggers(diagram: Diagram, shapes: readonly Shape[], diagnostics: Diagnostic[]): void {
  const owners = new Map<string, Shape>();
  for (const shape of shapes.filter(isTrigger)) {
    const report = (code: string, problem: string, help: string): void =>
      void diagnostics.push(error(code, `Trigger "${titleOf(shape)}" ${problem}.`, { shape: shape.id, help }));
    if (!workflowOf(diagram, shape))
      report("trigger-target", "is in no workflow", "Move it into one, and draw an arrow to the step that it starts.");
    const route = parseRoute(shape.http ?? "");
    if (typeof route === "string") continue;
    const key = `${route.method} ${pathPattern(route.path)}`;
    const rival = owners.get(key);
    if (rival) report("duplicate-route", `has the same route as "${titleOf(rival)}"`, "Change its method or its path.");
    else owners.set(key, shape);
  }
}
