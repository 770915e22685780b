import type { MenuItem } from "../controls/overlays/overlays.ts";
import type { App } from "../state/app.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";

/** One declaration gives a command its menu entry, its palette entry, its keys and its precondition. */
export interface Command {
  readonly id: string;
  readonly title: string;
  readonly icon?: string;
  /** Modifiers in the order Mod, Alt, Shift. `Mod` is Ctrl, or Command on macOS. The first is the one shown. */
  readonly keys?: readonly string[];
  /** Where its keys work: `window` even while typing, `diagram` anywhere but in text, `canvas` (the default) there alone. */
  readonly reach?: "window" | "diagram" | "canvas";
  /** Its keys arrive as the browser's own clipboard events. */
  readonly keysAreNative?: boolean;
  enabled?(app: App): boolean;
  checked?(app: App): boolean;
  run(app: App): unknown;
}

type Description = Omit<Command, "enabled" | "run">;

/** A command that needs a diagram, and perhaps more of it. */
export function onDiagram(
  description: Description,
  run: (diagram: OpenDiagram, app: App) => unknown,
  when?: (diagram: OpenDiagram, app: App) => unknown,
): Command {
  return {
    ...description,
    enabled: (app) => app.active.value !== undefined && (!when || Boolean(when(app.active.value, app))),
    run: (app) => app.active.value && run(app.active.value, app),
  };
}

export function hasShapes(least: number): (diagram: OpenDiagram) => boolean {
  return (diagram) => diagram.selection.value.shapes.length >= least;
}

export function hasSelection({ selection }: OpenDiagram): boolean {
  return selection.value.shapes.length + selection.value.connectors.length > 0;
}

export function isEnabled(app: App, command: Command): boolean {
  return command.enabled?.(app) ?? true;
}

export function execute(app: App, command: Command | undefined): void {
  if (command && isEnabled(app, command)) app.attempt(() => command.run(app));
}

export const IS_MAC = /Mac/.test(navigator.platform);

export function keyLabel({ keys }: Command): string | undefined {
  const arrows: Record<string, string> = { Left: "←", Right: "→", Up: "↑", Down: "↓" };
  const key = keys?.[0]?.replace(/Arrow(\w+)/, (_, way: string) => arrows[way] ?? way);
  return IS_MAC ? key?.replace("Mod+", "⌘").replace("Alt+", "⌥").replace("Shift+", "⇧") : key?.replace("Mod", "Ctrl");
}

export function menuItem(app: App, command: Command): MenuItem {
  const { title, icon } = command;
  return {
    title,
    icon,
    key: keyLabel(command),
    disabled: !isEnabled(app, command),
    checked: command.checked?.(app),
    run: () => execute(app, command),
  };
}
