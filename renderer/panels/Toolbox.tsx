import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Preset } from "../../common/kinds/toolbox.ts";
import { place } from "../canvas/gestures/place.ts";
import { track } from "../canvas/gestures/track.ts";
import { inputOf } from "../canvas/pointer.ts";
import type { CanvasView } from "../canvas/view.ts";
import { canvasOf } from "../canvas/view.ts";
import { TOOLS, type Tool } from "../commands/menus/insert.ts";
import { Icon } from "../controls/Icon.tsx";
import { keyLabel } from "../controls/key-names.ts";
import type { Uses } from "../state/services.ts";

/** Carries a new shape to whichever canvas it is dropped on. */
function carry(app: Uses<"documents">, press: PointerEvent, preset: Preset, onDrag: () => void): void {
  let over: CanvasView | undefined;
  const leave = (): void => {
    if (over) over.hints.value = {};
  };
  const end = (): void => {
    leave();
    document.body.classList.remove("carrying");
  };
  track(press, {
    drag(event): void {
      onDrag();
      document.body.classList.add("carrying");
      const under = document.elementFromPoint(event.clientX, event.clientY);
      const view = canvasOf(
        [...app.documents.views.values()].find(({ element }) => element.parentElement?.contains(under)),
      );
      if (view !== over) leave();
      over = view;
      if (view) place(view, preset).move(inputOf(view, event));
    },
    drop(event): void {
      if (over) place(over, preset).finish(inputOf(over, event));
      end();
    },
    cancel: end,
  });
}

function ToolButton({ app, tool }: { app: Uses<"documents" | "commands">; tool: Tool }): JSX.Element {
  const wasDragged = useRef(false);
  const onPointerDown = (event: PointerEvent): void => {
    wasDragged.current = false;
    if (event.button === 0 && tool.preset && app.documents.active.value)
      carry(app, event, tool.preset, () => Object.assign(wasDragged, { current: true }));
  };
  const key = keyLabel(tool);
  return (
    <button
      type="button"
      class={`tool tool-${tool.name.toLowerCase()}`}
      title={`${tool.name}: ${tool.hint}${key ? ` (${key})` : ""}`}
      disabled={!app.commands.isEnabled(tool)}
      aria-pressed={app.commands.isChecked(tool)}
      onPointerDown={onPointerDown}
      onClick={(event) => (event.detail === 0 || !wasDragged.current) && app.commands.run(tool)}
    >
      <Icon name={tool.icon ?? "blank"} />
      <span class="tool-name">{tool.name}</span>
    </button>
  );
}

/** Shows icons alone whenever the names would push a tool out of sight. Returns the way to stop. */
function dropNamesToFit(toolbox: HTMLElement): () => void {
  const observer = new ResizeObserver(() => {
    toolbox.classList.remove("icons-only");
    toolbox.classList.toggle("icons-only", toolbox.scrollHeight > toolbox.clientHeight);
  });
  observer.observe(toolbox.parentElement ?? toolbox);
  return () => observer.disconnect();
}

export function Toolbox({ app }: { app: Uses<"documents" | "commands"> }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (box.current ? dropNamesToFit(box.current) : undefined), []);
  return (
    <div ref={box} class="toolbox" role="toolbar" aria-label="Shapes">
      {TOOLS.map(({ title, tools }) => (
        <div key={title} class="tool-section">
          <h2>{title}</h2>
          {tools.map((tool) => (
            <ToolButton key={tool.id} app={app} tool={tool} />
          ))}
        </div>
      ))}
    </div>
  );
}
