import type { JSX } from "preact";
import { CommandButton } from "../commands/CommandButton.tsx";
import { SHELL } from "../commands/menus/shell.ts";
import { Icon } from "../controls/Icon.tsx";
import type { Uses } from "../state/services.ts";
import { TerminalView } from "../terminal/TerminalView.tsx";

/** The user's own shell. */
export function TerminalPanel({ app }: { app: Uses<"overlays" | "shell" | "commands"> }): JSX.Element {
  const [screen, running] = [app.shell.screen.value, app.shell.running.value];
  if (!screen)
    return (
      <div class="empty">
        <Icon name="terminal" />
        <p>Run git, npm or anything else in the project's folder.</p>
        <CommandButton app={app} command={SHELL.open} look="" />
      </div>
    );
  const heading = (
    <>
      <Icon name="terminal" class="muted" />
      <strong>{running?.name ?? "No shell"}</strong>
      <span class="terminal-title muted">{running?.folder}</span>
    </>
  );
  return (
    <div class="output-panel">
      <TerminalView
        screen={screen}
        label="Terminal"
        heading={heading}
        actions={
          running ? (
            <CommandButton key="end" app={app} command={SHELL.end} />
          ) : (
            <CommandButton key="open" app={app} command={SHELL.open} look="small" />
          )
        }
        showMenu={(menu) => {
          app.overlays.menu.value = menu;
        }}
        attempt={(action) => app.overlays.attempt(action)}
      />
    </div>
  );
}
