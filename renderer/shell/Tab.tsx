import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { titleOf } from "../../common/base/text.ts";
import { closeDiagram } from "../actions/files/saving.ts";
import { closeTextTab } from "../actions/files/text-tabs.ts";
import { Icon } from "../controls/Icon.tsx";
import { PANEL_CONTENTS } from "../panels/contents.ts";
import { Repair } from "../state/documents/repair.ts";
import { baseName, folderOf } from "../state/paths.ts";
import type { Services } from "../state/services.ts";
import type { PanelSubject, TabHandle } from "../state/view/dock.ts";
import { isPanelName, PANELS } from "../state/view/panel-list.ts";

interface TabProps extends PanelSubject, TabHandle {
  readonly app: Services;
}

export function Tab({ app, id, diagram, text, shape, setName, close }: TabProps): JSX.Element {
  const isDiagram = diagram && shape === undefined;
  if (!isDiagram) diagram?.outlineVersion.value;
  const pinned = shape === undefined ? undefined : diagram?.store.shapes.get(shape);
  const title = isPanelName(id)
    ? PANELS[id].title
    : isDiagram
      ? diagram.name.value
      : pinned
        ? titleOf(pinned)
        : (text?.name ?? "Deleted shape");
  const count = isPanelName(id) ? PANEL_CONTENTS[id].count?.(app) : 0;
  const unsaved = isDiagram ? diagram.unsaved.value : text?.unsaved.value;
  // Projects are full of files named index.ts.
  const hasNamesake = text && app.documents.textTabs.some((other) => other !== text && other.name === text.name);
  const name = `${title}${count ? ` ${count}` : ""}${unsaved ? " (unsaved)" : ""}`;
  useEffect(() => setName(name), [name]);
  useEffect(() => {
    if (count) app.dock.bottom.offer(id);
  }, [Boolean(count)]);
  const requestClose = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
    if (isDiagram) app.overlays.attempt(() => closeDiagram(app, diagram));
    else if (text) app.overlays.attempt(() => closeTextTab(app, text));
    else close();
  };
  // A tab may hold no other control, so the cross is for the mouse alone; the keyboard has Close.
  const cross = { onPointerDown: (event: Event): void => event.stopPropagation(), onClick: requestClose };
  return (
    <div
      class={isPanelName(id) && PANELS[id].region !== "centre" ? "tab tool-tab" : "tab"}
      title={isDiagram ? diagram.path.value : text?.path}
      {...{
        onAuxClick: (event: MouseEvent) => event.button === 1 && requestClose(event),
        onClick: () => app.dock.bottom.open(id),
        onDblClick: () => app.dock.toggleMaximised(id),
      }}
    >
      {shape !== undefined && <Icon name="pinned" />}
      {text instanceof Repair && <Icon name="tools" />}
      <span class="tab-title">{title}</span>{" "}
      {hasNamesake && <span class="muted">{baseName(folderOf(text.path ?? "").slice(0, -1))}</span>}
      {count ? <span class="count">{count}</span> : null}
      {unsaved && <span class="visually-hidden">(unsaved)</span>}
      <span class={unsaved ? "tab-close unsaved" : "tab-close"} title={`Close ${title}`} aria-hidden="true" {...cross}>
        <Icon name="close" />
      </span>
    </div>
  );
}
