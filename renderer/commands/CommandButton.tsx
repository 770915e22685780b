import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { Icon } from "../controls/Icon.tsx";
import { keyLabel } from "../controls/key-names.ts";
import type { Uses } from "../state/services.ts";
import type { Command } from "./command.ts";

/** A command as a button: an icon alone, or with `look`, its title too. */
export function CommandButton({
  app,
  command,
  look,
}: {
  app: Uses<"commands">;
  command: Command;
  look?: string;
}): JSX.Element {
  const key = keyLabel(command);
  // Through a signal, so the button is drawn again only when the answer changes.
  const disabled = useComputed(() => !app.commands.isEnabled(command));
  return (
    <button
      type="button"
      class={look === undefined ? "icon-button" : `button ${look}`}
      title={key ? `${command.title} (${key})` : command.title}
      aria-label={command.title}
      disabled={disabled}
      onClick={() => app.commands.run(command)}
    >
      {command.icon && <Icon name={command.icon} />}
      {look !== undefined && <span class="button-title">{command.title}</span>}
    </button>
  );
}
