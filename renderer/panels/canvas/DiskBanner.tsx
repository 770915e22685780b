import type { JSX } from "preact";
import { followDisk } from "../../actions/files/disk-changes.ts";
import { openAfresh } from "../../actions/files/repairing.ts";
import { save } from "../../actions/files/saving.ts";
import { Icon } from "../../controls/Icon.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { FileAccess, Uses } from "../../state/services.ts";

/** Asks what to do when the file on disk no longer matches the diagram. */
export function DiskBanner({ app, diagram }: { app: Uses<FileAccess>; diagram: OpenDiagram }): JSX.Element | null {
  const disk = diagram.disk.value;
  if (!disk) return null;
  const path = diagram.path.value;
  const message =
    disk.kind === "broken"
      ? `The file has changed on disk and cannot be read. ${disk.reason}`
      : disk.kind === "missing"
        ? "The file has been removed from disk."
        : "The file has changed on disk, and you have unsaved edits.";
  const dismiss = (): void => {
    diagram.disk.value = undefined;
    diagram.markSaved(undefined);
  };
  return (
    <div class="banner" role="alert">
      <Icon name="warning" />
      <span>{message}</span>
      {disk.kind === "changed" && (
        <button type="button" class="button" onClick={() => app.overlays.attempt(() => followDisk(app, diagram, true))}>
          Reload from disk
        </button>
      )}
      {disk.kind === "broken" && path !== undefined && (
        <button type="button" class="button" onClick={() => app.overlays.attempt(() => openAfresh(app, path))}>
          Repair as text
        </button>
      )}
      {disk.kind === "missing" && (
        <button type="button" class="button" onClick={() => app.overlays.attempt(() => save(app, diagram))}>
          Save it again
        </button>
      )}
      <button type="button" class="button" onClick={dismiss}>
        Keep mine
      </button>
    </div>
  );
}
