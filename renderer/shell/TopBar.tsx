import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { CommandButton } from "../commands/CommandButton.tsx";
import { CONTINUE, DEBUG } from "../commands/menus/debug.ts";
import { EDIT } from "../commands/menus/edit.ts";
import { FILE } from "../commands/menus/file.ts";
import { RUN } from "../commands/menus/run.ts";
import { ASK } from "../commands/menus/talk.ts";
import { VIEW } from "../commands/menus/view.ts";
import { MENUS, SHOW_COMMANDS } from "../commands/registry.ts";
import { Icon } from "../controls/Icon.tsx";
import { keyLabel } from "../controls/key-names.ts";
import type { Uses } from "../state/services.ts";

function MenuBar({ app }: { app: Uses<"overlays" | "commands"> }): JSX.Element {
  const bar = useRef<HTMLDivElement>(null);
  const { menu } = app.overlays;
  const open = (index: number): void => {
    const [chosen, button] = [MENUS[index], bar.current?.children[index]];
    if (!chosen || !button) return;
    const { left, bottom } = button.getBoundingClientRect();
    const groups = chosen.groups.map((group) => group.map((command) => app.commands.menuItem(command)));
    menu.value = {
      title: chosen.title,
      at: { x: left, y: bottom + 2 },
      groups,
      onSideways: (step) => open((index + step + MENUS.length) % MENUS.length),
    };
  };
  const toggle = (index: number): void => {
    if (menu.value?.title === MENUS[index]?.title) menu.value = undefined;
    else open(index);
  };
  return (
    <div ref={bar} class="menu-bar" role="menubar" aria-label="Menus">
      {MENUS.map(({ title }, index) => (
        <button
          key={title}
          type="button"
          role="menuitem"
          aria-haspopup="menu"
          aria-expanded={menu.value?.title === title}
          // The focus stays where it was, so that a command acts on that.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => toggle(index)}
          onPointerEnter={() => menu.value?.onSideways && open(index)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}

export function TopBar({ app }: { app: Uses<"overlays" | "commands" | "debugging"> }): JSX.Element {
  const go = app.debugging.pause.value ? CONTINUE : RUN.buildAndRun;
  return (
    <header class="top-bar">
      <img src="icon.svg" alt="" width={20} height={20} />
      <h1 class="visually-hidden">Shapewright</h1>
      <MenuBar app={app} />
      <div class="top-group">
        {[FILE.save, EDIT.undo, EDIT.redo].map((command) => (
          <CommandButton key={command.id} app={app} command={command} />
        ))}
      </div>
      <button type="button" class="palette-button" onClick={() => app.commands.run(SHOW_COMMANDS)}>
        <Icon name="search" />
        <span>Commands</span>
        <kbd>{keyLabel(SHOW_COMMANDS)}</kbd>
      </button>
      <CommandButton app={app} command={ASK.open} />
      <CommandButton app={app} command={VIEW.toggleTheme} />
      <CommandButton app={app} command={RUN.stop} look="stop" />
      <CommandButton app={app} command={DEBUG.start} look="debug" />
      <CommandButton key={go.id} app={app} command={go} look="run" />
    </header>
  );
}
