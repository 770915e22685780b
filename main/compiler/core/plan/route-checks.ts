import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { components } from "../../../../common/base/graph.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import { faultOn, isBounded, isPlain, successorsOf, valuesOf } from "../../../../common/diagram/steps/routes.ts";
import { endsRun } from "../../../../common/kinds/traits.ts";
import { error, warning } from "../problems.ts";
import type { Route, Step } from "./types.ts";

/** Whether a step can be left with connectors, none of which matches, once `route` is used up. */
function leavesGap(step: Step, route: Route, results: readonly string[]): boolean {
  const others = step.routes.filter((other) => other !== route && !other.connector.onError);
  if (others.every(isPlain)) return false;
  const standIns = others
    .filter((other) => !isBounded(other))
    .map(({ connector }) => connector)
    .filter((other) => other.if === undefined || other.if === route.connector.if);
  if (standIns.some(({ when }) => when === undefined)) return false;
  const spelt = (values: readonly unknown[]): string[] => values.map((value) => JSON.stringify(value));
  const routed = spelt(standIns.flatMap(valuesOf));
  const taken = route.connector.when === undefined ? results : spelt(valuesOf(route.connector));
  return taken.length === 0 || taken.some((value) => !routed.includes(value));
}

/** Warns of each loop that ends in an error when its `max` is used up. */
export function checkLoopLimits(steps: readonly Step[], resultsOf: (step: Step) => readonly string[]): Diagnostic[] {
  const limited = steps.flatMap((step) =>
    step.routes.filter((route) => isBounded(route) && !route.connector.onError).map((route) => ({ step, route })),
  );
  if (limited.length === 0) return [];
  const loopOf = new Map(components(steps, successorsOf).flatMap((loop) => loop.map((step) => [step, loop] as const)));
  const end = steps.find(({ shape }) => endsRun(shape))?.shape;
  return limited.flatMap(({ step, route }) => {
    if (loopOf.get(step) !== loopOf.get(route.to) || !leavesGap(step, route, resultsOf(step))) return [];
    const [from, to] = [titleOf(step.shape), titleOf(route.to.shape)];
    const message = `The run fails if the connector from "${from}" to "${to}" uses up its \`max\` of ${route.connector.max}, because no other takes its place.`;
    return warning("loop-runs-out", message, {
      ...faultOn(route),
      help: `Add a plain connector from "${from}" to the step that should follow the last round.`,
      fix: end && { title: `Then go to "${titleOf(end)}"`, action: "connect", from: step.shape.id, to: end.id },
    });
  });
}

/** `results` are the values that a step is known to return, as JSON. */
export function checkUnroutedValues(step: Step, results: readonly string[]): Diagnostic[] {
  if (step.fork || step.choices.some(({ connector }) => connector.when === undefined)) return [];
  const routed = new Set(
    step.choices.flatMap(({ connector }) => valuesOf(connector).map((value) => JSON.stringify(value))),
  );
  const missed = results.filter((value) => !routed.has(value));
  if (missed.length === 0) return [];
  const message = `Step "${titleOf(step.shape)}" can return ${oneLine(missed.slice(0, 8).join(" or "))}, for which it has no route.`;
  return [
    error("unrouted-value", message, {
      shape: step.shape.id,
      help: "Add a connector whose `when` is that value, or a plain one for all other values.",
    }),
  ];
}
