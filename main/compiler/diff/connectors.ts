import { groupBy } from "../../../common/base/graph.ts";
import { AUTOMATIC, isAnnotation, roleOf } from "../../../common/diagram/meaning.ts";
import type { Connector, Diagram } from "../../../common/diagram/model.ts";
import { pairConnectors } from "../../../common/diagram/pair-connectors.ts";
import { connectorTitle } from "../../../common/format/fields.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";
import { type ChangeImpact, fieldChanges } from "./fields.ts";

const STYLE = new Set(["label", "caps", "route", "stroke", ...Object.keys(AUTOMATIC)]);
const ROUTING = new Set(["to", "when", "if", "onError", "errorMatch"]);

/** The shapes whose remaining conditions are tried in another order than before. */
function reorderedSteps(pairs: ReadonlyMap<Connector, Connector>): Set<unknown> {
  const conditions = [...pairs].filter((pair) => pair.every((connector) => connector.if !== undefined));
  const reordered = [...groupBy(conditions, ([was]) => was.from)].filter(([, siblings]) => {
    const orders = siblings.sort(([a], [b]) => (a.order ?? 0) - (b.order ?? 0)).map(([, is]) => is.order ?? 0);
    return orders.some((order, index) => order < (orders[index - 1] ?? order));
  });
  return new Set(reordered.map(([from]) => from));
}

export function connectorChanges(before: Diagram, after: Diagram): DiagramChange[] {
  const pairs = pairConnectors(before, after);
  const reordered = reorderedSteps(pairs);
  const changes: DiagramChange[] = [];
  for (const was of before.connectors.values()) {
    const is = pairs.get(was);
    const title = `the connector ${connectorTitle(before, was)}`;
    const place = { subject: "connector", connector: (is ?? was).id } as const;
    const loss: ChangeImpact = !isAnnotation(before, was)
      ? "breaking"
      : is && !isAnnotation(after, is)
        ? "minor"
        : "cosmetic";
    if (!is) {
      changes.push({ impact: loss, type: "removed", ...place, message: `Removed ${title}` });
      continue;
    }
    const impactOf = (field: string): ChangeImpact => {
      if (STYLE.has(field) || loss === "cosmetic" || field === "arrow") return "cosmetic";
      return ROUTING.has(field) || (field === "order" && reordered.has(was.from)) ? loss : "minor";
    };
    const found = fieldChanges(was, is, title, place, impactOf);
    const rerouted = found.find(({ field }) => field === "to");
    for (const change of found)
      changes.push(
        change === rerouted
          ? { ...change, message: `Rerouted ${title}: it now leads ${connectorTitle(after, is)}` }
          : change,
      );

    const [oldRole, role] = [roleOf(before, was), roleOf(after, is)];
    if (oldRole === role || rerouted) continue;
    const message = `Changed the role of ${title} from ${oldRole} to ${role}`;
    changes.push({ impact: oldRole === "documentation" ? "minor" : "breaking", type: "changed", ...place, message });
  }
  const kept = new Set(pairs.values());
  for (const is of after.connectors.values()) {
    if (kept.has(is)) continue;
    const impact = isAnnotation(after, is) ? "cosmetic" : "minor";
    const message = `Added the connector ${connectorTitle(after, is)}`;
    changes.push({ impact, type: "added", subject: "connector", connector: is.id, message });
  }
  return changes;
}
