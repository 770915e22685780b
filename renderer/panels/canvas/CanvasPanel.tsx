import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { titleOf } from "../../../common/base/text.ts";
import { ancestorsOf } from "../../../common/diagram/model.ts";
import { routeRoleOf } from "../../../common/diagram/steps/roles.ts";
import { dropFiles } from "../../actions/clipboard/dropping.ts";
import { linkDropped } from "../../actions/linking.ts";
import { ConditionEditor } from "../../canvas/ConditionEditor.tsx";
import { doubleClick } from "../../canvas/double-click.ts";
import { pixelOf } from "../../canvas/gestures/track.ts";
import { thingAt } from "../../canvas/hits.ts";
import { LabelEditor } from "../../canvas/LabelEditor.tsx";
import { Minimap } from "../../canvas/Minimap.tsx";
import { hover, press, selectUnlessSelected, startPan, wheel } from "../../canvas/pointer.ts";
import { StepFields } from "../../canvas/StepFields.tsx";
import { showOnStage } from "../../canvas/stage.ts";
import { TriggerControls } from "../../canvas/TriggerControls.tsx";
import { type CanvasServices, CanvasView } from "../../canvas/view.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { VIEW } from "../../commands/menus/view.ts";
import { Icon } from "../../controls/Icon.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { FILE_DRAG } from "../../state/folder/file-drag.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { openCanvasMenu } from "./context-menu.ts";
import { DiskBanner } from "./DiskBanner.tsx";
import { ProposalBanner } from "./ProposalBanner.tsx";

function listen(app: Uses<FileAccess | "commands">, view: CanvasView, signal: AbortSignal): void {
  const { element, diagram } = view;
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void => element.addEventListener(type, listener, { signal, passive: false });
  let spaceIsDown = false;
  const setSpace = (down: boolean): void => {
    spaceIsDown = down;
    element.classList.toggle("panning", down);
  };
  on("keydown", (event) => event.code === "Space" && setSpace(true));
  on("keyup", (event) => event.code === "Space" && setSpace(false));
  on("blur", () => setSpace(false));
  on("pointerdown", (event) => {
    view.focus();
    if (event.button === 1 || (event.button === 0 && spaceIsDown)) startPan(view, event);
    else if (event.button === 0) press(view, event);
  });
  // On Linux a middle click would paste.
  on("mouseup", (event) => event.button === 1 && event.preventDefault());
  on("pointermove", (event) => {
    view.pointer = view.pointOf(event);
    if (event.buttons === 0) hover(view, view.pointer);
  });
  on("pointerleave", () => {
    view.pointer = undefined;
    view.hovered.value = undefined;
  });
  on("wheel", (event) => wheel(view, event));
  on("dblclick", (event) => app.overlays.attempt(() => doubleClick(view, view.pointOf(event))));
  on("contextmenu", (event) => {
    event.preventDefault();
    if (event.button === 2) selectUnlessSelected(view, thingAt(view, view.pointOf(event)));
    view.menuPoint = view.pointOf(event);
    app.overlays.attempt(() => openCanvasMenu(app, diagram, pixelOf(event)));
  });
  on(
    "dragover",
    (event) =>
      event.dataTransfer?.types.some((type) => type === "Files" || type === FILE_DRAG) && event.preventDefault(),
  );
  on("drop", (event) => {
    event.preventDefault();
    const path = event.dataTransfer?.getData(FILE_DRAG);
    if (path) app.overlays.attempt(() => linkDropped(app, view, path, view.pointOf(event)));
    else app.overlays.attempt(() => dropFiles(app, view, [...(event.dataTransfer?.files ?? [])], view.pointOf(event)));
  });
}

function Breadcrumb({ diagram }: { diagram: OpenDiagram }): JSX.Element | null {
  diagram.outlineVersion.value;
  const page = diagram.page.value === undefined ? undefined : diagram.store.shapes.get(diagram.page.value);
  if (!page) return null;
  return (
    <nav class="breadcrumb" aria-label="Breadcrumb">
      {[undefined, ...ancestorsOf(diagram.store, page).reverse()].map((outer) => (
        <span key={outer?.id}>
          <button type="button" onClick={() => diagram.openPage(outer?.id)}>
            {outer ? titleOf(outer) : diagram.name.value}
          </button>
          <Icon name="chevron-right" />
        </span>
      ))}
      <strong aria-current="page">{titleOf(page)}</strong>
    </nav>
  );
}

function EmptyHint({ diagram }: { diagram: OpenDiagram }): JSX.Element | null {
  [diagram.outlineVersion.value, diagram.page.value];
  if (diagram.scene.shapes.size > 0) return null;
  return (
    <div class="empty canvas-hint">
      <Icon name="type-hierarchy" />
      <p>Drag a shape here from the toolbox, or double-click to add code.</p>
    </div>
  );
}

function ZoomLevel({ view }: { view: CanvasView }): JSX.Element {
  return (
    <button type="button" class="zoom-level" title="Zoom to 100%" onClick={() => view.zoomTo(1)}>
      {Math.round(view.zoom * 100) || "<1"}%
    </button>
  );
}

/** Says what is selected, for those who cannot see the canvas. */
function Announcer({ diagram }: { diagram: OpenDiagram }): JSX.Element {
  const { shape } = diagram;
  const { shapes, connectors } = diagram.selection.value;
  const count = shapes.length + connectors.length;
  return (
    <div class="visually-hidden" aria-live="polite">
      {shape ? `Selected ${shape.kind} ${titleOf(shape)}` : count > 0 ? `${count} selected` : ""}
    </div>
  );
}

function InPlaceEditor({ view }: { view: CanvasView }): JSX.Element | null {
  const renaming = view.renaming.value;
  if (!renaming) return null;
  const { store, version } = view.diagram;
  version.value;
  const connector = renaming.type === "connector" ? store.connectors.get(renaming.id) : undefined;
  return connector && routeRoleOf(store, connector) ? (
    <ConditionEditor key={renaming.id} view={view} connector={connector} />
  ) : (
    <LabelEditor key={renaming.id} view={view} type={renaming.type} id={renaming.id} />
  );
}

function CanvasControls({ app, view }: { app: Uses<"preferences" | "commands">; view: CanvasView }): JSX.Element {
  const { diagram } = view;
  return (
    <>
      <EmptyHint diagram={diagram} />
      <Breadcrumb diagram={diagram} />
      <TriggerControls view={view} />
      <StepFields view={view} />
      <InPlaceEditor view={view} />
      {app.preferences.value.minimap && <Minimap view={view} />}
      <div class="zoom-bar">
        <CommandButton app={app} command={VIEW.zoomOut} />
        <ZoomLevel view={view} />
        <CommandButton app={app} command={VIEW.zoomIn} />
        <CommandButton app={app} command={VIEW.zoomToFit} />
      </div>
      <Announcer diagram={diagram} />
    </>
  );
}

export function CanvasPanel({
  app,
  diagram,
}: {
  app: CanvasServices & Uses<"commands" | "asking">;
  diagram: OpenDiagram;
}): JSX.Element {
  const surface = useRef<HTMLDivElement>(null);
  const view = useSignal<CanvasView | undefined>(undefined);
  useLayoutEffect(() => {
    if (!surface.current) return;
    const created = new CanvasView(app, diagram, surface.current);
    const stopPainting = showOnStage(created);
    const done = new AbortController();
    listen(app, created, done.signal);
    app.documents.views.set(diagram, created);
    view.value = created;
    return () => {
      done.abort();
      if (app.documents.views.get(diagram) === created) app.documents.views.delete(diagram);
      stopPainting();
    };
  }, [app, diagram]);
  return (
    <div class="canvas-panel">
      <DiskBanner app={app} diagram={diagram} />
      <ProposalBanner app={app} diagram={diagram} />
      <div class="canvas-area">
        <div
          ref={surface}
          class="canvas"
          role="application"
          aria-label={`Canvas of ${diagram.name.value}`}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: an application region takes its own keys
          tabIndex={0}
        />
        {view.value && <CanvasControls app={app} view={view.value} />}
      </div>
    </div>
  );
}
