// What each step and connector does in its workflow, for the picture to show.

import { groupBy, reachable } from "../../base/graph.ts";
import { isGroup } from "../../kinds/traits.ts";
import { roleOf } from "../meaning.ts";
import { type Connector, type Shape, shapeAtEnd, workflowOf } from "../model.ts";
import type { DiagramStore } from "../store.ts";
import { parallelRoutesOf, planForks } from "./forks.ts";
import { endlessLoops, isFallback, rootOf, startsAmong, stepsAmong } from "./routes.ts";
import type { Fork, Step } from "./types.ts";

export interface StepRole {
  readonly isStart: boolean;
  /** Several branches leave it at once. */
  readonly forks: boolean;
  /** It waits for parallel branches. */
  readonly joins: boolean;
}

export interface RouteRole {
  /** It is taken when those before it are not. */
  readonly isFallback: boolean;
  /** A parallel branch begins with it. */
  readonly forks: boolean;
  /** A parallel branch ends with it. */
  readonly joins: boolean;
}

interface Roles {
  readonly steps: Map<string, StepRole>;
  readonly routes: Map<string, RouteRole>;
}

const known = new WeakMap<DiagramStore, { readonly wiring: number; readonly byWorkflow: Map<string, Roles> }>();

/** The ids of the connectors by which a fork's branches reach their joins. */
function arrivalsOf({ branches, join }: Fork): string[] {
  return branches.flatMap(({ routes, steps, inner }) => [
    ...[...routes, ...[...steps].flatMap((step) => step.routes)].flatMap(({ to, connector }) =>
      to === join ? connector.id : [],
    ),
    ...(inner ? arrivalsOf(inner) : []),
  ]);
}

function stepsIn(store: DiagramStore, workflow: Shape): Step[] {
  const members = [
    ...reachable(store.membersOf(workflow.id), (shape) => (isGroup(shape) ? store.membersOf(shape.id) : [])),
  ];
  const connectors = members.flatMap(({ id }) =>
    store.connectorsAt(id).filter((connector) => connector.from === id && roleOf(store, connector) === "step"),
  );
  return stepsAmong(
    members,
    groupBy(connectors, ({ from }) => from),
  );
}

function findRoles(steps: readonly Step[]): Roles {
  const starts = new Set(startsAmong(steps));
  const [start] = starts;
  const root = start && starts.size === 1 && rootOf(start, steps);
  if (root && endlessLoops(root).length === 0) planForks(root);
  const arrivals = new Set(steps.flatMap(({ fork }) => (fork ? arrivalsOf(fork) : [])));
  const joins = new Set(
    steps.flatMap(({ routes }) => routes.filter(({ connector }) => arrivals.has(connector.id))).map(({ to }) => to),
  );
  const roles: Roles = { steps: new Map(), routes: new Map() };
  for (const step of steps) {
    const parallel = new Set(parallelRoutesOf(step));
    roles.steps.set(step.shape.id, { isStart: starts.has(step), forks: parallel.size > 0, joins: joins.has(step) });
    for (const route of step.routes) {
      const { id } = route.connector;
      roles.routes.set(id, {
        isFallback: isFallback(step, route),
        forks: parallel.has(route),
        joins: arrivals.has(id),
      });
    }
  }
  return roles;
}

function rolesAround(store: DiagramStore, shape: Shape | undefined): Roles | undefined {
  const workflow = shape && workflowOf(store, shape);
  if (!workflow) return undefined;
  const kept = known.get(store);
  const { byWorkflow } = kept?.wiring === store.wiring ? kept : { byWorkflow: new Map<string, Roles>() };
  if (byWorkflow !== kept?.byWorkflow) known.set(store, { wiring: store.wiring, byWorkflow });
  const roles = byWorkflow.get(workflow.id) ?? findRoles(stepsIn(store, workflow));
  byWorkflow.set(workflow.id, roles);
  return roles;
}

/** Nothing, for a shape that is not a step. */
export function stepRoleOf(store: DiagramStore, shape: Shape): StepRole | undefined {
  return rolesAround(store, shape)?.steps.get(shape.id);
}

/** Nothing, for a connector that no run can take. */
export function routeRoleOf(store: DiagramStore, connector: Connector): RouteRole | undefined {
  return rolesAround(store, shapeAtEnd(store, connector.from))?.routes.get(connector.id);
}
