import type { Recovery, WindowEvents } from "../../common/protocol/api.ts";
import { describeFileError } from "../platform/file-error.ts";
import type { RecoveryFolder } from "../workspace/recovery.ts";

const RECOVERY_MS = 200;

export interface SessionContext {
  readonly home: string;
  readonly recovery: RecoveryFolder;
  readonly window: Pick<WindowEvents, "fileChanged" | "warn">;
}

/** The copy on disk of one tab's unsaved edits. */
export class RecoveryCopy {
  private readonly id: string;
  private readonly context: SessionContext;
  private readonly content: () => Omit<Recovery, "id" | "time">;
  private timer: NodeJS.Timeout | undefined;
  private hasFailed = false;

  constructor(id: string, context: SessionContext, content: () => Omit<Recovery, "id" | "time">) {
    this.id = id;
    this.context = context;
    this.content = content;
  }

  keepSoon(extraMs = 0): void {
    this.timer ??= setTimeout(() => this.keep(true), RECOVERY_MS + extraMs);
  }

  /** Writes the unsaved edits down now, and says whether that worked. */
  keep(stillOpen: boolean): boolean {
    this.cancel();
    let name = "an open file";
    try {
      const content = this.content();
      name = content.name;
      this.context.recovery.keep({ id: this.id, ...content, time: Date.now() }, stillOpen);
      this.hasFailed = false;
    } catch (error) {
      if (!this.hasFailed)
        this.context.window.warn(`Unsaved edits of ${name} would not survive a crash: ${describeFileError(error)}.`);
      this.hasFailed = true;
    }
    return !this.hasFailed;
  }

  discard(): void {
    this.cancel();
    this.context.recovery.discard(this.id);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
