import { nearestName } from "../base/names.ts";
import { type Connector, isContainer, type Shape } from "../diagram/model.ts";
import { LIMITS } from "../diagram/schema.ts";
import { isKnownKind } from "../kinds/traits.ts";
import { badFile, type Findings } from "./read-fields.ts";
import { brief } from "./yaml-tree.ts";

/** Searching every id for a near match is slow, so faults get one only until this many have been searched. */
const MOST_SEARCHED = 100_000;

export function unknownShape(
  message: string,
  id: string,
  offset: number,
  shapes: ReadonlyMap<string, Shape>,
  findings: Findings,
): void {
  const nearest =
    !findings.hasEnoughErrors && findings.errors.length * shapes.size < MOST_SEARCHED
      ? nearestName(id, shapes.keys())
      : undefined;
  const help = nearest === undefined ? "Use the id of a shape: its key under `shapes`." : `Did you mean "${nearest}"?`;
  findings.push({ code: "unknown-shape", severity: "error", message, help, offset });
}

/** Checks that `in` makes a tree of containers, of limited depth. */
export function checkContainers(
  shapes: ReadonlyMap<string, Shape>,
  offsetOf: (id: string) => number,
  findings: Findings,
): void {
  const depths = new Map<string, number>();
  for (const shape of shapes.values()) {
    if (shape.in === undefined) continue;
    const container = shapes.get(shape.in);
    if (!container) {
      const message = `Shape "${brief(shape.id)}" is in "${brief(shape.in)}", but no shape has that id.`;
      unknownShape(message, shape.in, offsetOf(shape.id), shapes, findings);
    } else if (!isContainer(container) && isKnownKind(container)) {
      const message = `Shape "${brief(shape.id)}" is in "${brief(container.id)}", which is a ${container.kind} shape and cannot hold others.`;
      findings.push(badFile(message, offsetOf(shape.id), "Only an assembly, a workflow or a group is a container."));
    }

    const path = new Set<string>();
    let next: Shape | undefined = shape;
    while (next && !depths.has(next.id) && !path.has(next.id)) {
      path.add(next.id);
      next = next.in === undefined ? undefined : shapes.get(next.in);
    }
    const ids = [...path];
    if (next && path.has(next.id)) {
      const ring = [...ids.slice(ids.indexOf(next.id)).slice(0, 10), next.id].map(brief).join(" in ");
      findings.push(badFile(`Container "${brief(next.id)}" is inside itself: ${ring}.`, offsetOf(next.id)));
    }
    let depth = (next && depths.get(next.id)) ?? -1;
    for (const id of ids.reverse()) {
      depths.set(id, ++depth);
      if (depth === LIMITS.depth + 1) {
        findings.push(
          badFile(
            `Shape "${brief(id)}" is more than ${LIMITS.depth} containers deep, which is the limit.`,
            offsetOf(id),
          ),
        );
      }
    }
  }
}

/**
 * Where the file's order decides between a step's `if` connectors, writes that order down,
 * because saving sorts the connectors. Numbered ones come before the others.
 */
export function settleOrder(connectors: Map<string, Connector>): void {
  const conditions = new Map<string, Connector[]>();
  for (const connector of connectors.values()) {
    if (connector.if === undefined || typeof connector.from !== "string") continue;
    const siblings = conditions.get(connector.from) ?? [];
    siblings.push(connector);
    conditions.set(connector.from, siblings);
  }
  for (const siblings of conditions.values()) {
    const orders = new Set(siblings.map(({ order }) => order));
    if (siblings.length < 2 || (orders.size === siblings.length && !orders.has(undefined))) continue;
    siblings.sort((a, b) => (a.order ?? Number.MAX_VALUE) - (b.order ?? Number.MAX_VALUE));
    for (const [index, connector] of siblings.entries())
      connectors.set(connector.id, { ...connector, order: index + 1 });
  }
}
