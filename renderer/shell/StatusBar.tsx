import type { JSX } from "preact";
import { plural } from "../../common/base/text.ts";
import { Icon } from "../controls/Icon.tsx";
import { RUN_ICONS } from "../state/run/runner.ts";
import type { Uses } from "../state/services.ts";

export function StatusBar({
  app,
}: {
  app: Uses<"documents" | "folder" | "dock" | "navigation" | "runner">;
}): JSX.Element {
  const diagram = app.documents.active.value;
  const { phase, text } = app.runner.status.value;
  const relatives = diagram?.relatives.value;
  const count = (wanted: string): number =>
    diagram?.diagnostics.value.filter(({ severity }) => severity === wanted).length ?? 0;
  const [errors, warnings] = [count("error"), count("warning")];
  const branch = app.folder.git.value?.branch;
  return (
    <footer class="status-bar">
      {branch && (
        <span title="The branch that is checked out">
          <Icon name="git-branch" /> {branch}
        </span>
      )}
      {diagram && (
        <button type="button" title="Show problems" onClick={() => app.dock.show("problems")}>
          <Icon name="error" class={errors > 0 ? "error" : ""} /> {plural(errors, "error")}{" "}
          <Icon name="warning" class={warnings > 0 ? "warning" : ""} /> {plural(warnings, "warning")}
        </button>
      )}
      <span role="status" aria-label="Program" class={phase}>
        {text && <Icon name={RUN_ICONS[phase]} />} {text}
      </span>
      {relatives && relatives.uses.length > 0 && (
        <span class="legend uses">Uses {plural(relatives.uses.length, "shape")}</span>
      )}
      {relatives && relatives.usedBy.length > 0 && (
        <span class="legend used-by">Used by {plural(relatives.usedBy.length, "shape")}</span>
      )}
      <span class="status-hint">
        {app.navigation.connecting.value ? "Drag from one shape to another. Escape ends." : ""}
      </span>
      <span class="status-path">
        {diagram ? (diagram.path.value ?? "Not saved to a file yet") : app.documents.activeText.value?.path}
      </span>
    </footer>
  );
}
