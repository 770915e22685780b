import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { reachable } from "../../../../common/base/graph.ts";
import { listOf, oneLine, titleOf } from "../../../../common/base/text.ts";
import { planForks } from "../../../../common/diagram/steps/forks.ts";
import { endlessLoops, faultOn, isBounded, successorsOf, valuesOf } from "../../../../common/diagram/steps/routes.ts";
import { error } from "../problems.ts";
import { misleadingFork } from "./misleading-fork.ts";
import type { Step } from "./types.ts";

/** Reports routes of one step that would always be taken in the same case. */
function checkAmbiguity({ shape, choices, errorRoutes }: Step, diagnostics: Diagnostic[]): void {
  const seen = new Set<string>();
  for (const route of [...choices, ...errorRoutes]) {
    const { connector } = route;
    if (isBounded(route) || (connector.if !== undefined && !connector.onError)) continue;
    const cases = connector.onError
      ? [
          `${connector.onError === true ? "any error" : connector.onError}${connector.errorMatch === undefined ? "" : ` matching /${connector.errorMatch}/`}`,
        ]
      : [...new Set(valuesOf(connector).map((value) => `the value ${JSON.stringify(value)}`))];
    const repeated = cases.find((name) => seen.has(name));
    if (repeated) {
      const help = "Remove one. To run two steps at once, lead to a step that has two plain connectors.";
      diagnostics.push(
        error("ambiguous-route", `Step "${titleOf(shape)}" has two routes for ${oneLine(repeated)}.`, {
          ...faultOn(route),
          help,
        }),
      );
    }
    for (const name of cases) seen.add(name);
  }
}

function checkForks(start: Step, diagnostics: Diagnostic[]): void {
  const help =
    "Lead every branch to one step, or to one End. For a choice or a loop, set `when`, `if` or `max` on a connector.";
  for (const [{ shape }, reason] of planForks(start)) {
    const message = `The parallel branches after "${titleOf(shape)}" cannot be joined: ${reason}.`;
    diagnostics.push(error("parallel-join", message, { shape: shape.id, help }));
  }
}

function checkLoops(start: Step, diagnostics: Diagnostic[]): void {
  for (const loop of endlessLoops(start)) {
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
  if (diagnostics.length === before) checkForks(start, diagnostics);
  const isSound = diagnostics.length === before;
  for (const step of reached) diagnostics.push(...misleadingFork(step));
  return isSound;
}
