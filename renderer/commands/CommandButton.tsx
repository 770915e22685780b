import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { Icon } from "../controls/Icon.tsx";
import type { App } from "../state/app.ts";
import { type Command, execute, isEnabled, keyLabel } from "./command.ts";

/** A command as a button: an icon alone, or with `look`, its title too. */
export function CommandButton({ app, command, look }: { app: App; command: Command; look?: string }): JSX.Element {
  const key = keyLabel(command);
  // Through a signal, so the button is drawn again only when the answer changes.
  const disabled = useComputed(() => !isEnabled(app, command));
  return (
    <button
      type="button"
      class={look === undefined ? "icon-button" : `button ${look}`}
      title={key ? `${command.title} (${key})` : command.title}
      aria-label={command.title}
      disabled={disabled}
      onClick={() => execute(app, command)}
    >
      {command.icon && <Icon name={command.icon} />}
      {look !== undefined && command.title}
    </button>
  );
}
