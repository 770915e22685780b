import { oneLine, titleOf } from "../../common/base/text.ts";
import { shapeAtEnd } from "../../common/diagram/model.ts";
import { type PickItem, pick } from "../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";
import { shapeItems } from "./shape-picks.ts";

type Needs = Uses<"overlays" | "dock" | "navigation">;

function connectorItems(app: Needs, diagram: OpenDiagram): PickItem<() => void>[] {
  return [...diagram.store.connectors.values()].flatMap(({ id, from, to, label, if: condition, when }) => {
    const text = label ?? condition ?? (typeof when === "boolean" ? undefined : when);
    if (text === undefined) return [];
    const ends = [from, to].map((end) => shapeAtEnd(diagram.store, end));
    const show = (): void => {
      app.navigation.reveal(diagram, ends.find(Boolean)?.id ?? "");
      diagram.select([], [id]);
    };
    const detail = ends.map((shape) => (shape ? titleOf(shape) : "(free end)")).join(" → ");
    return { value: show, title: oneLine(String(text)), detail, icon: "arrow-right" };
  });
}

/** Finds a shape or a connector by the words on it, or hands the words to the search of code. */
export async function findInDiagram(diagram: OpenDiagram, app: Needs): Promise<void> {
  const shapes = shapeItems(diagram).map((item) => ({
    ...item,
    value: () => app.navigation.reveal(diagram, item.value),
  }));
  const chosen = await pick(app, "Find in the diagram", [...shapes, ...connectorItems(app, diagram)], {
    fromText: (text) => [
      { value: () => app.navigation.searchCode(text), title: `Search the code for "${text}"`, icon: "search" },
    ],
  });
  if (!chosen) return;
  app.dock.showDiagram(diagram);
  chosen.value();
}
