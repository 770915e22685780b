import type { JSX } from "preact";
import type { Task } from "../state/tasks.ts";

export function TaskNotice({ task }: { task: Task }): JSX.Element {
  const done = task.progress.value;
  return (
    <div class="notice task">
      <p>{task.title}…</p>
      <button type="button" class="button small" onClick={task.cancel}>
        Cancel
      </button>
      <div class="task-bar" role="progressbar" aria-label={task.title} aria-valuenow={done && Math.round(100 * done)}>
        <div
          style={done === undefined ? {} : { width: `${100 * done}%` }}
          class={done === undefined ? "endless" : ""}
        />
      </div>
    </div>
  );
}
