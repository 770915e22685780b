import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { MenuItem, OpenMenu } from "../controls/overlays/overlays.ts";
import { FindBox } from "./FindBox.tsx";
import type { Screen } from "./screen.ts";
import { DROPPED, Transcript } from "./Transcript.tsx";

interface Props {
  readonly screen: Screen;
  readonly label: string;
  /** What runs in it, for the left of its bar. */
  readonly heading: ComponentChildren;
  readonly actions: ComponentChildren;
  showMenu(menu: OpenMenu): void;
  /** Runs an action, and tells the user if it fails. */
  attempt(action: () => unknown): void;
}

/** A terminal with its bar, its search, its menu and its transcript. */
export function TerminalView({ screen, label, heading, actions, showMenu, attempt }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (host.current) screen.showIn(host.current);
  }, [screen]);
  const onContextMenu = (event: MouseEvent): void => {
    event.preventDefault();
    const item = (title: string, icon: string, action: () => unknown, disabled = false): MenuItem => ({
      title,
      icon,
      disabled,
      run: () => attempt(action),
    });
    const edits = [
      item("Copy", "copy", () => screen.copy(), !screen.selection),
      item("Paste", "clippy", () => screen.paste(), !screen.options.takesInput.value),
      item("Select all", "list-selection", () => screen.selectAll()),
    ];
    const at = { x: event.clientX, y: event.clientY };
    showMenu({ title: label, at, groups: [edits, [item("Find", "search", () => screen.startFinding())]] });
  };
  return (
    <div class="terminal-view">
      <div class="panel-bar">
        {heading}
        <span class="terminal-note muted">{screen.isFull.value && DROPPED}</span>
        <FindBox screen={screen} label={`Find in ${label.toLowerCase()}`} />
        {actions}
      </div>
      <div class="terminal-body">
        <Transcript screen={screen} label={label} />
        {/* biome-ignore lint/a11y/noStaticElementInteractions: the terminal inside takes the focus and the menu key */}
        <div ref={host} class="terminal-host" onContextMenu={onContextMenu} />
      </div>
    </div>
  );
}
