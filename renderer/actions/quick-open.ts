import { type PickItem, pick } from "../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import { iconOfFile } from "../state/folder/file-icons.ts";
import { baseName } from "../state/paths.ts";
import type { FileAccess, Uses } from "../state/services.ts";
import { openPath } from "./files/folders.ts";
import { shapeItems } from "./shape-picks.ts";

type Destination = PickItem<() => unknown>;

function shapesOf(app: Uses<"dock" | "navigation">, diagram: OpenDiagram): Destination[] {
  return shapeItems(diagram).map((item) => ({
    ...item,
    value: () => {
      app.dock.showDiagram(diagram);
      app.navigation.reveal(diagram, item.value);
    },
  }));
}

async function filesOf(app: Uses<FileAccess>, root: string): Promise<Destination[]> {
  return (await app.host.listFiles(root)).map((path) => ({
    value: () => openPath(app, app.folder.pathOf(path)),
    title: baseName(path),
    detail: path,
    icon: iconOfFile(path).name,
  }));
}

/** Lets the user pick a shape of the active diagram, or a file of the open folder, by typing. */
export async function quickOpen(app: Uses<FileAccess | "navigation">): Promise<void> {
  const [diagram, root] = [app.documents.active.value, app.folder.root.value];
  const shapes = diagram ? shapesOf(app, diagram) : [];
  const label = root === undefined ? "Go to shape" : diagram ? "Go to shape or file" : "Go to file";
  const items = root === undefined ? shapes : filesOf(app, root).then((files) => [...shapes, ...files]);
  await (await pick(app, label, items))?.value();
}
