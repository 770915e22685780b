import type { JSX } from "preact";
import { plural } from "../../../common/base/text.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";
import { CHANGE_LOOKS, statusOf } from "../../canvas/change-map.ts";
import { canvasOf } from "../../canvas/view.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { COMPARE } from "../../commands/menus/compare.ts";
import { Empty } from "../../controls/Empty.tsx";
import { Icon } from "../../controls/Icon.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";

const ICONS = { added: "diff-added", removed: "diff-removed", changed: "diff-modified" } as const;

function goTo(
  app: Uses<"documents" | "navigation">,
  diagram: OpenDiagram,
  { shape, connector, type }: DiagramChange,
): void {
  const view = canvasOf(app.documents.views.get(diagram));
  const line = connector === undefined || type === "removed" ? undefined : diagram.store.connectors.get(connector);
  if (shape !== undefined && diagram.store.shapes.has(shape)) {
    app.navigation.reveal(diagram, shape);
  } else if (line) {
    app.navigation.reveal(diagram, String(line.from));
    diagram.select([], [line.id]);
  } else {
    diagram.select([]);
    const ghosts = view?.changes.value?.ghosts;
    const box = ghosts?.shapes.get(shape ?? "")?.box ?? ghosts?.connectors.get(connector ?? "")?.from.box;
    if (box) view?.bringBoxIntoView(box);
  }
}

/** The changes since the version with which the diagram is being compared. */
export function ChangesPanel({ app }: { app: Uses<"documents" | "dock" | "navigation" | "commands"> }): JSX.Element {
  const diagram = app.documents.active.value;
  const comparison = diagram?.comparison.value;
  if (!diagram || !comparison)
    return <Empty icon="git-compare">Choose Compare with git HEAD, or Compare with file, in the File menu.</Empty>;
  const { impact, changes = [] } = comparison.diff.value ?? {};
  const choose = (index: number): void => {
    const change = changes[index];
    comparison.chosen.value = change;
    if (change) goTo(app, diagram, change);
    if (change?.shape !== undefined) app.dock.show("codeChanges", false);
  };
  const row = (index: number): Row => {
    const change = changes[index];
    const content = change && (
      <>
        <span class={`impact ${change.impact}`}>{change.impact}</span>
        <Icon name={ICONS[change.type]} class={`change-${CHANGE_LOOKS[statusOf(change)].colour}`} />
        <span class="row-title" title={change.message}>
          {change.message}
        </span>
      </>
    );
    return { content };
  };
  const chosen = comparison.chosen.value;
  const current = changes.findIndex(
    ({ message, shape, connector }) =>
      message === chosen?.message && shape === chosen.shape && connector === chosen.connector,
  );
  return (
    <div class="search-panel changes-panel">
      <div class="panel-bar">
        {impact && impact !== "none" && <span class={`impact ${impact}`}>{impact}</span>}
        <span class="row-detail" role="status" aria-label="Comparison">
          {impact ? `${plural(changes.length, "change")} since ${comparison.title}` : "Comparing…"}
        </span>
        {Object.values(COMPARE).map((command) => (
          <CommandButton key={command.id} app={app} command={command} />
        ))}
      </div>
      {impact === "none" && <Empty icon="pass">The diagram is the same as in {comparison.title}.</Empty>}
      {changes.length > 0 && (
        <RowList
          label="Changes"
          role="listbox"
          count={changes.length}
          current={current}
          row={row}
          onMove={choose}
          onChoose={choose}
        />
      )}
    </div>
  );
}
