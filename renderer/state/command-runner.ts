import { keyLabel } from "../controls/key-names.ts";
import type { MenuItem, Overlays } from "../controls/overlays/overlays.ts";

/** One declaration gives a command its menu entry, its palette entry, its keys and its precondition. */
export interface CommandOn<Context> {
  readonly id: string;
  readonly title: string;
  readonly icon?: string;
  /** Modifiers in the order Mod, Alt, Shift. `Mod` is Ctrl, or Command on macOS. The first is the one shown. */
  readonly keys?: readonly string[];
  /** Where its keys work: `window` even while typing, `diagram` anywhere but in text, `canvas` (the default) there alone. */
  readonly reach?: "window" | "diagram" | "canvas";
  /** Its keys arrive as the browser's own clipboard events. */
  readonly keysAreNative?: boolean;
  enabled?(app: Context): boolean;
  /** While this holds, its keys do not pass to an earlier command that shares them, even if it is disabled. */
  holdsKeys?(app: Context): boolean;
  checked?(app: Context): boolean;
  run(app: Context): unknown;
}

/** Hands commands what they work on, so that a panel can offer one without holding all that it needs. */
export class CommandRunner<Context extends { readonly overlays: Overlays }> {
  private readonly context: () => Context;

  constructor(context: () => Context) {
    this.context = context;
  }

  isEnabled(command: CommandOn<Context>): boolean {
    return command.enabled?.(this.context()) ?? true;
  }

  /** `undefined` for a command that is no switch. */
  isChecked(command: CommandOn<Context>): boolean | undefined {
    return command.checked?.(this.context());
  }

  run(command: CommandOn<Context> | undefined): void {
    const context = this.context();
    if (command && this.isEnabled(command)) context.overlays.attempt(() => command.run(context));
  }

  /** Runs the last of the commands that share a key, among those that can take it. */
  runForKey(commands: readonly CommandOn<Context>[]): void {
    this.run(commands.findLast((command) => this.isEnabled(command) || command.holdsKeys?.(this.context())));
  }

  menuItem(command: CommandOn<Context>): MenuItem {
    const { title, icon } = command;
    return {
      title,
      icon,
      key: keyLabel(command),
      disabled: !this.isEnabled(command),
      checked: this.isChecked(command),
      run: () => this.run(command),
    };
  }
}
