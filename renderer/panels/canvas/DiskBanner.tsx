import type { JSX } from "preact";
import { followDisk } from "../../actions/files/disk-changes.ts";
import { followLinked } from "../../actions/files/linked-files.ts";
import { openAfresh } from "../../actions/files/repairing.ts";
import { save } from "../../actions/files/saving.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { DiskNotice } from "../DiskNotice.tsx";

function LinkedBanner({ app, diagram }: { app: Uses<FileAccess>; diagram: OpenDiagram }): JSX.Element | null {
  const { conflicts } = diagram.linked;
  const [first, ...others] = conflicts.value;
  if (!first) return null;
  const cures = { changed: () => followLinked(app, diagram, first.path) };
  const dismiss = (): void => {
    conflicts.value = others;
  };
  return <DiskNotice app={app} disk={{ kind: "changed" }} name={first.file} cures={cures} onKeep={dismiss} />;
}

/** Asks what to do when the file on disk no longer matches the diagram. */
export function DiskBanner({ app, diagram }: { app: Uses<FileAccess>; diagram: OpenDiagram }): JSX.Element | null {
  const disk = diagram.disk.value;
  if (!disk) return <LinkedBanner app={app} diagram={diagram} />;
  const path = diagram.path.value;
  const cures = {
    changed: () => followDisk(app, diagram, true),
    broken: path === undefined ? undefined : () => openAfresh(app, path),
    missing: () => save(app, diagram),
  };
  const dismiss = (): void => {
    diagram.disk.value = undefined;
    diagram.markSaved(undefined);
  };
  return <DiskNotice app={app} disk={disk} cures={cures} onKeep={dismiss} />;
}
