import { type Signal, signal } from "@preact/signals";
import { Cancelled } from "../controls/cancelled.ts";

/** Work that ends sooner than this is never shown. */
const PATIENCE_MS = 300;

export interface Task {
  readonly title: string;
  readonly signal: AbortSignal;
  /** The part that is done, from 0 to 1, where that can be known. */
  readonly progress: Signal<number | undefined>;
  cancel(): void;
}

/** Long work in the window, which shows its progress and can be cancelled. */
export class Tasks {
  readonly shown = signal<readonly Task[]>([]);

  async run<Result>(title: string, work: (task: Task) => Promise<Result>): Promise<Result> {
    const controller = new AbortController();
    const task: Task = {
      title,
      signal: controller.signal,
      progress: signal<number | undefined>(undefined),
      cancel: () => controller.abort(new Cancelled(`${title} was cancelled.`)),
    };
    const timer = setTimeout(() => {
      this.shown.value = [...this.shown.value, task];
    }, PATIENCE_MS);
    const cancelled = new Promise<never>((_, reject) =>
      task.signal.addEventListener("abort", () => reject(task.signal.reason)),
    );
    try {
      return await Promise.race([work(task), cancelled]);
    } finally {
      clearTimeout(timer);
      this.shown.value = this.shown.peek().filter((other) => other !== task);
    }
  }
}
