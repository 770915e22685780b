import { safeFileName } from "../../../common/base/file-names.ts";
import { titleOf } from "../../../common/base/text.ts";
import { labelOf, type Shape } from "../../../common/diagram/model.ts";
import { updateSettings } from "../../../common/edit/changes.ts";
import { assemblyAlone, becomeStandIn } from "../../../common/edit/extract.ts";
import { diagramWithPaths, rebasing } from "../../../common/edit/file-paths.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { isAssembly, ownField } from "../../../common/kinds/traits.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { baseName, folderOf } from "../../state/paths.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { chooseFile } from "./FileDialog.tsx";
import { openPath } from "./folders.ts";
import { addFromText, openFile, show } from "./opening.ts";
import { save } from "./saving.ts";

export async function openSource(
  app: Uses<FileAccess | "navigation">,
  diagram: OpenDiagram,
  standIn: Shape,
): Promise<void> {
  const here = diagram.path.value;
  if (here === undefined)
    throw new Error("Save this diagram first: the assembly's file is found from this one's folder.");
  const other = await openFile(
    app,
    (
      await app.host.inspectPath(
        folderOf(here),
        await app.host.locateSource(diagram.id, ownField(standIn, "source") ?? ""),
      )
    ).path,
  );
  const assembly =
    other && [...other.store.shapes.values()].find((shape) => isAssembly(shape) && labelOf(shape) === labelOf(standIn));
  if (assembly) app.navigation.reveal(other, assembly.id);
}

/** Moves an assembly's shapes to a file of their own, and leaves a stand-in. */
export async function extractToFile(
  app: Uses<"host" | "startup" | "preferences" | "overlays" | "documents">,
  diagram: OpenDiagram,
  assembly: Shape,
): Promise<void> {
  const { host } = app;
  // Each of the two files names the other by a relative path.
  if (diagram.path.value === undefined) await save(app, diagram);
  const here = diagram.path.value;
  if (here === undefined) return;
  const name = `${safeFileName(labelOf(assembly), "assembly")}.shapes`;
  const there = await chooseFile(app, {
    mode: "save",
    title: "Extract assembly to file",
    name,
    extensions: ["shapes"],
  });
  if (there === undefined) return;
  if (app.documents.diagrams.value.some(({ path }) => path.value === there))
    throw new Error(`${baseName(there)} is open. Choose another file.`);

  // The new file cannot hold the unsaved text of linked shapes.
  if (diagram.linked.editsAmong(diagram.links).length > 0 && !(await save(app, diagram))) return;
  const source = await host.relativePath(folderOf(here), there);
  const alone = assemblyAlone(diagram.store, assembly.id, (other) => ownField(other, "source") ?? baseName(here));
  updateSettings(alone, { tsconfig: diagram.store.settings.tsconfig });
  await host.saveFile(
    there,
    writeDiagram(diagramWithPaths(alone, rebasing(folderOf(here), folderOf(there), diagram.store.settings))),
  );
  diagram.edit((store) => becomeStandIn(store, assembly.id, source));
  const moved =
    folderOf(here) === folderOf(there) ? "" : " Relative paths in its code now start from that file's folder.";
  app.overlays.notify({ tone: "info", message: `"${titleOf(assembly)}" now lives in ${source}.${moved}` });
}

/** Opens a linked assembly as a page of its files, or its only file in the editor. The page is not meant to be saved. */
export async function openMembers(app: Uses<FileAccess>, diagram: OpenDiagram, assembly: Shape): Promise<void> {
  const {
    files: [first, second],
  } = await app.host.listLinked(diagram.id, assembly.id);
  if (!second) return first && openPath(app, first.path);
  const source = { id: crypto.randomUUID(), name: `Files of ${titleOf(assembly)}`, unsaved: false };
  show(app, await addFromText(app, await app.host.drawMembers(diagram.id, assembly.id), source));
}
