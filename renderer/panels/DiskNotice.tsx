import type { JSX } from "preact";
import { Icon } from "../controls/Icon.tsx";
import type { DiskState } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";

interface Props {
  readonly app: Uses<"overlays">;
  readonly disk: DiskState;
  /** What can be done about each state, beside keeping what is shown. */
  readonly cures: Partial<Record<DiskState["kind"], () => unknown>>;
  /** If it is not the tab's own file. */
  readonly name?: string;
  onKeep(): void;
}

const CURE_TITLES = { changed: "Reload from disk", broken: "Repair as text", missing: "Save it again" };

/** Asks what to do when a file on disk no longer matches its tab. */
export function DiskNotice({ app, disk, cures, name = "The file", onKeep }: Props): JSX.Element {
  const cure = cures[disk.kind];
  const message =
    disk.kind === "broken"
      ? `The file has changed on disk and cannot be read. ${disk.reason}`
      : disk.kind === "missing"
        ? "The file has been removed from disk."
        : `${name} has changed on disk, and you have unsaved edits.`;
  return (
    <div class="banner" role="alert">
      <Icon name="warning" />
      <span>{message}</span>
      {cure && (
        <button type="button" class="button" onClick={() => app.overlays.attempt(cure)}>
          {CURE_TITLES[disk.kind]}
        </button>
      )}
      <button type="button" class="button" onClick={onKeep}>
        Keep mine
      </button>
    </div>
  );
}
