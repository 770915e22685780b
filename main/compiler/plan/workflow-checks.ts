import type { Diagnostic } from "../../../common/diagnostic.ts";
import { components, reachable } from "../../../common/graph.ts";
import { listOf, titleOf } from "../../../common/text.ts";
import { error, warning } from "../problems.ts";
import type { Step } from "./types.ts";

function successors(step: Step): Step[] {
  return step.routes.map(({ to }) => to);
}

function isPlain({ shape, routes }: Step): boolean {
  const options = [shape.retry, shape.timeoutMs, shape.forEach];
  const conditions = routes.flatMap(({ connector }) => [
    connector.when,
    connector.if,
    connector.max,
    connector.onError,
  ]);
  return (
    shape.kind === "code" && routes.length < 2 && [...options, ...conditions].every((value) => value === undefined)
  );
}

/** Reports what is wrong with a workflow's graph, and says whether code can be generated for it. */
export function checkGraph(steps: readonly Step[], start: Step, diagnostics: Diagnostic[]): boolean {
  const reached = reachable([start], successors);
  for (const { shape } of steps.filter((step) => !reached.has(step))) {
    const message = `Step "${titleOf(shape)}" never runs: no path leads to it from the first step.`;
    diagnostics.push(warning("unreachable-step", message, { shape: shape.id, help: "Connect it, or remove it." }));
  }
  const before = diagnostics.length;
  for (const { shape } of steps.filter((step) => !isPlain(step))) {
    diagnostics.push(
      error("unsupported", `Step "${titleOf(shape)}" is not part of a straight chain of code steps.`, {
        shape: shape.id,
      }),
    );
  }
  if (diagnostics.length > before) return false;
  for (const loop of components([start], successors)) {
    if (!loop.every((step) => successors(step).some((next) => loop.includes(next)))) continue;
    const message = `The loop through ${listOf(loop.map(({ shape }) => titleOf(shape)))} has no way out.`;
    diagnostics.push(
      error("endless-loop", message, { shape: loop[0]?.shape.id, help: "Remove the connector that leads back." }),
    );
  }
  return diagnostics.length === before;
}
