import { parseCondition } from "../../common/diagram/condition-text.ts";
import type { Connector } from "../../common/diagram/model.ts";
import { routeRoleOf } from "../../common/diagram/steps/roles.ts";
import { sameValue } from "../../common/diagram/store.ts";
import { type Results, usualConditions } from "../../common/edit/condition-choices.ts";
import { setCondition } from "../../common/edit/connectors.ts";
import type { MenuItem } from "../controls/overlays/overlays.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";

const MOST_IN_MENU = 12;

/** What a connector's step can return. Nothing is known while the host is away. */
export async function resultsBefore(
  app: Uses<"connection">,
  diagram: OpenDiagram,
  { from }: Connector,
): Promise<Results> {
  return (await app.connection.ask(diagram.id, "results", { shape: String(from) }).catch(() => null)) ?? [];
}

/** A menu's entries for the usual conditions. They leave a connector's caption and its `max` alone. */
export function conditionItems(diagram: OpenDiagram, connector: Connector, results: Results): MenuItem[] {
  const { id, label, max, maxPer } = connector;
  const usual = usualConditions(diagram.store, connector, results);
  const isFallback = routeRoleOf(diagram.store, connector)?.isFallback === true;
  return usual
    .filter((_, index) => index < MOST_IN_MENU || index >= usual.length - 2)
    .map(({ text }) => {
      const condition = { ...parseCondition(text), label, max, maxPer };
      const isPlain = condition.when === undefined && !condition.onError;
      return {
        title: condition.when === undefined ? text.replace(/^./, (first) => first.toUpperCase()) : `When ${text}`,
        checked: isPlain ? isFallback : sameValue({ ...connector, ...condition }, connector),
        run: () => diagram.edit((store) => setCondition(store, id, condition)),
      };
    });
}
