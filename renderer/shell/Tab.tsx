import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { titleOf } from "../../common/base/text.ts";
import { closeRepair } from "../actions/files/repairing.ts";
import { closeDiagram } from "../actions/files/saving.ts";
import { Icon } from "../controls/Icon.tsx";
import { isPanelName, PANELS } from "../panels/contents.tsx";
import type { App } from "../state/app.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Repair } from "../state/documents/repair.ts";

interface TabProps {
  readonly app: App;
  readonly id: string;
  readonly diagram?: OpenDiagram;
  readonly repair?: Repair;
  /** For pinned code. */
  readonly shape?: string;
  /** The dock reads this name out for the tab. */
  setName(name: string): void;
  close(): void;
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
  const problems =
    id === "problems" ? app.active.value?.diagnostics.value.filter(({ severity }) => severity !== "hint").length : 0;
  const unsaved = isDiagram ? diagram.unsaved.value : repair?.unsaved.value;
  const name = `${title}${problems ? ` ${problems}` : ""}${unsaved ? " (unsaved)" : ""}`;
  useEffect(() => setName(name), [name]);
  const requestClose = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
    if (isDiagram) app.attempt(() => closeDiagram(app, diagram));
    else if (repair) app.attempt(() => closeRepair(app, repair));
    else close();
  };
  // A tab may hold no other control, so the cross is for the mouse alone; the keyboard has Close.
  const cross = { onPointerDown: (event: Event): void => event.stopPropagation(), onClick: requestClose };
  return (
    <div
      class={diagram || repair || id === "welcome" || id === "manual" ? "tab" : "tab tool-tab"}
      title={isDiagram ? diagram.path.value : repair?.original.value.path}
      {...{
        onAuxClick: (event: MouseEvent) => event.button === 1 && requestClose(event),
        onDblClick: () => app.dock.toggleMaximised(id),
      }}
    >
      {shape !== undefined && <Icon name="pinned" />}
      {repair && <Icon name="tools" />}
      <span class="tab-title">{title}</span> {problems ? <span class="count">{problems}</span> : null}
      {unsaved && <span class="visually-hidden">(unsaved)</span>}
      <span class={unsaved ? "tab-close unsaved" : "tab-close"} title={`Close ${title}`} aria-hidden="true" {...cross}>
        <Icon name="close" />
      </span>
    </div>
  );
}
