import type { Changes } from "../../../../common/edit/changes.ts";
import type { ShapePatch } from "../../../../common/edit/shapes.ts";
import { kindOf } from "../../../../common/kinds/traits.ts";
import type { Step } from "../../core/plan/types.ts";
import { assertFilled } from "../emit/quoted.ts";
import { applyEdits } from "../syntax/tree.ts";
import type { Actions } from "../workflow/actions.ts";
import type { Part } from "./step-boundary.ts";
import type { PlacedStep } from "./step-site.ts";

/** Where two workflows share a packet, neither knows which fields the other has filled. This says so with `!`. */
export function lostAssertions(part: Part, { step: first, workflow }: PlacedStep, actions: Actions): Changes {
  const { copies } = part.graph;
  const storedInside = new Set([...copies.keys()].flatMap((step) => [...actions.storesOf(step).keys()]));
  const asserting = (isInside: boolean, filled: readonly string[]): ((text: string) => string) => {
    const lost = new Set(filled.filter((field) => (isInside ? actions.filledAt(first) : storedInside).has(field)));
    return (text) => applyEdits(text, assertFilled(text, lost));
  };
  const patchOf = (step: Step): ShapePatch => {
    const { shape } = step;
    const assert = asserting(copies.has(step), [...actions.filledAt(step)]);
    const { forEach } = shape;
    return { ...kindOf(shape).renamed?.(shape, assert), ...(forEach !== undefined && { forEach: assert(forEach) }) };
  };
  const moving = new Set(part.routes.map(({ connector }) => connector));
  return {
    shapes: workflow.steps.map((step) => [step.shape.id, patchOf(step)]),
    connectors: workflow.steps.flatMap((step) =>
      step.routes.flatMap(({ connector }) => {
        if (connector.if === undefined) return [];
        const assert = asserting(moving.has(connector), actions.filledOn(step, connector));
        return [[connector.id, { if: assert(connector.if) }] as const];
      }),
    ),
  };
}
