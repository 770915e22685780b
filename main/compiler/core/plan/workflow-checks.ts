import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { components, reachable } from "../../../../common/base/graph.ts";
import { listOf, titleOf } from "../../../../common/base/text.ts";
import { error } from "../problems.ts";
import { planForks } from "./forks.ts";
import { canFinish, checkAmbiguity, successorsOf } from "./routes.ts";
import type { Step } from "./types.ts";

function checkLoops(start: Step, diagnostics: Diagnostic[]): void {
  for (const loop of components([start], successorsOf)) {
    const members = new Set(loop);
    if (loop.some((step) => canFinish(step) || successorsOf(step).some((next) => !members.has(next)))) continue;
    const message = `The loop through ${listOf(loop.map(({ shape }) => titleOf(shape)))} has no way out.`;
    diagnostics.push(
      error("endless-loop", message, {
        shape: loop[0]?.shape.id,
        help: "Add a connector that leaves it, or set `max` on the one that leads back.",
      }),
    );
  }
}

/** Reports what is wrong with a workflow's graph, plans its forks, and says whether code can be generated for it. */
export function checkGraph(steps: readonly Step[], start: Step, diagnostics: Diagnostic[]): boolean {
  const reached = reachable([start], successorsOf);
  for (const { shape } of steps.filter((step) => !reached.has(step))) {
    const message = `Step "${titleOf(shape)}" never runs: no path leads to it from the first step.`;
    diagnostics.push(error("unreachable-step", message, { shape: shape.id, help: "Connect it, or remove it." }));
  }
  for (const step of reached) checkAmbiguity(step, diagnostics);
  const before = diagnostics.length;
  checkLoops(start, diagnostics);
  if (diagnostics.length === before) planForks(start, diagnostics);
  return diagnostics.length === before;
}
