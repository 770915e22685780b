import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { titleOf } from "../../common/base/text.ts";
import { closeRepair } from "../actions/files/repairing.ts";
import { closeDiagram } from "../actions/files/saving.ts";
import { Icon } from "../controls/Icon.tsx";
import { PANEL_CONTENTS } from "../panels/contents.ts";
import type { Services } from "../state/services.ts";
import type { PanelSubject, TabHandle } from "../state/view/dock.ts";
import { isPanelName, PANELS } from "../state/view/panel-list.ts";

interface TabProps extends PanelSubject, TabHandle {
  readonly app: Services;
}

export function Tab({ app, id, diagram, repair, shape, setName, close }: TabProps): JSX.Element {
  const isDiagram = diagram && shape === undefined;
  if (!isDiagram) diagram?.outlineVersion.value;
  const pinned = shape === undefined ? undefined : diagram?.store.shapes.get(shape);
  const title = isPanelName(id)
    ? PANELS[id].title
    : isDiagram
      ? diagram.name.value
      : pinned
        ? titleOf(pinned)
        : (repair?.name ?? "Deleted shape");
  const count = isPanelName(id) ? PANEL_CONTENTS[id].count?.(app) : 0;
  const unsaved = isDiagram ? diagram.unsaved.value : repair?.unsaved.value;
  const name = `${title}${count ? ` ${count}` : ""}${unsaved ? " (unsaved)" : ""}`;
  useEffect(() => setName(name), [name]);
  const requestClose = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
    if (isDiagram) app.overlays.attempt(() => closeDiagram(app, diagram));
    else if (repair) app.overlays.attempt(() => closeRepair(app, repair));
    else close();
  };
  // A tab may hold no other control, so the cross is for the mouse alone; the keyboard has Close.
  const cross = { onPointerDown: (event: Event): void => event.stopPropagation(), onClick: requestClose };
  return (
    <div
      class={isPanelName(id) && PANELS[id].region !== "centre" ? "tab tool-tab" : "tab"}
      title={isDiagram ? diagram.path.value : repair?.original.value.path}
      {...{
        onAuxClick: (event: MouseEvent) => event.button === 1 && requestClose(event),
        onDblClick: () => app.dock.toggleMaximised(id),
      }}
    >
      {shape !== undefined && <Icon name="pinned" />}
      {repair && <Icon name="tools" />}
      <span class="tab-title">{title}</span> {count ? <span class="count">{count}</span> : null}
      {unsaved && <span class="visually-hidden">(unsaved)</span>}
      <span class={unsaved ? "tab-close unsaved" : "tab-close"} title={`Close ${title}`} aria-hidden="true" {...cross}>
        <Icon name="close" />
      </span>
    </div>
  );
}
