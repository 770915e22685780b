import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { messageOf } from "../../../common/base/text.ts";
import type { Point } from "../../../common/geometry/box.ts";
import { Cancelled } from "../cancelled.ts";

export interface Action {
  readonly title: string;
  run(): void;
}

export interface Notice {
  readonly tone: "info" | "warning" | "error";
  readonly message: string;
  readonly actions?: readonly Action[];
}

export interface MenuItem extends Action {
  readonly icon?: string;
  readonly key?: string;
  readonly disabled?: boolean;
  readonly checked?: boolean;
}

export interface OpenMenu {
  readonly title: string;
  readonly at: Point;
  readonly groups: readonly (readonly MenuItem[])[];
  /** For a menu of the menu bar: goes to the one beside it. */
  readonly onSideways?: (step: number) => void;
}

const NOTICE_MS = 6000;

/** What floats over the panels: dialogs, one menu, and notices. */
export class Overlays {
  readonly dialogs = signal<readonly { readonly key: number; readonly content: ComponentChildren }[]>([]);
  readonly menu = signal<OpenMenu | undefined>(undefined);
  readonly notices = signal<readonly Notice[]>([]);
  private keys = 0;

  /** Shows a dialog until it calls `close`, which with no answer means that it was cancelled. */
  dialog<Answer>(content: (close: (answer?: Answer) => void) => ComponentChildren): Promise<Answer | undefined> {
    const key = ++this.keys;
    this.menu.value = undefined;
    return new Promise((resolve) => {
      const close = (answer?: Answer): void => {
        this.dialogs.value = this.dialogs.value.filter((dialog) => dialog.key !== key);
        // After it has gone and given the focus back, so that the caller can move the focus on.
        setTimeout(() => resolve(answer));
      };
      this.dialogs.value = [...this.dialogs.value, { key, content: content(close) }];
    });
  }

  /** Errors, and notices that offer something, stay until they are dismissed. */
  notify(notice: Notice): void {
    this.notices.value = [...this.notices.value.filter(({ message }) => message !== notice.message).slice(-3), notice];
    if (notice.tone !== "error" && !notice.actions) setTimeout(() => this.dismiss(notice), NOTICE_MS);
  }

  /** Runs an action, and tells the user if it fails. */
  attempt(action: () => unknown): void {
    (async () => action())().catch((error: unknown) => {
      if (!(error instanceof Cancelled)) this.notify({ tone: "error", message: messageOf(error) });
    });
  }

  dismiss(notice: Notice): void {
    this.notices.value = this.notices.value.filter((other) => other !== notice);
  }
}
