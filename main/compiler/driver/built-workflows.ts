import { workflowName } from "../../../common/diagram/meaning.ts";
import type { Plan } from "../core/plan/types.ts";

/** Where a workflow is found in a build. */
export interface BuiltWorkflow {
  readonly id: string;
  /** Its export's name in `module`, a path within the output folder. */
  readonly name: string;
  readonly module: string;
  /** For each step but the first at which a run can begin, the id of a trigger that points at it. */
  readonly waysIn?: ReadonlyMap<string, string>;
}

export function workflowsOf({ units }: Plan): BuiltWorkflow[] {
  return units.flatMap(({ workflows, fileName }) =>
    workflows.map(({ shape, triggers, start }) => {
      const others = triggers
        .filter((one) => one.start !== start)
        .map((one) => [one.start.shape.id, one.shape.id] as const);
      return {
        id: shape.id,
        name: workflowName(shape),
        module: `${fileName}.mjs`,
        ...(others.length > 0 && { waysIn: new Map(others) }),
      };
    }),
  );
}
