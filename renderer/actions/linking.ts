// Linking shapes to files, and moving code between the two.

import { safeFileName } from "../../common/base/file-names.ts";
import { absolutePath, literalPattern, relativePath, withSlashes } from "../../common/base/paths.ts";
import { listOf, titleOf } from "../../common/base/text.ts";
import { languageNameOf, languageOf } from "../../common/diagram/languages.ts";
import { linkedFile } from "../../common/diagram/linked-code.ts";
import { labelOf, type Shape } from "../../common/diagram/model.ts";
import { type ShapePatch, updateShape } from "../../common/edit/shapes.ts";
import type { Point } from "../../common/geometry/box.ts";
import { holdsSource, holdsTemplate, isPython, ownField } from "../../common/kinds/traits.ts";
import { ask } from "../controls/overlays/Question.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Viewport } from "../state/documents/viewport.ts";
import { baseName, withoutExtension } from "../state/paths.ts";
import type { FileAccess, Uses } from "../state/services.ts";
import { fragmentOfShape } from "./clipboard/fragments.ts";
import { placeFragment } from "./clipboard/pasting.ts";
import { chooseFile } from "./files/FileDialog.tsx";
import { openPath } from "./files/folders.ts";
import { save } from "./files/saving.ts";

/** A path as the diagram names it. It stays absolute until the diagram is first saved. */
function pathIn({ folder }: OpenDiagram, path: string): string {
  return folder === undefined ? withSlashes(path) : relativePath(folder, path);
}

function extensionsFor({ store }: OpenDiagram, shape: Shape): string[] {
  if (!holdsSource(shape)) return holdsTemplate(shape) ? ["md", "txt", "prompt"] : [];
  if (languageNameOf(store) === "csharp") return ["cs"];
  if (isPython(shape)) return ["py"];
  return ownField(shape, "language") === "tsx"
    ? ["tsx", "jsx"]
    : ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"];
}

function fieldsFor(diagram: OpenDiagram, path: string, isFolder: boolean): ShapePatch & { kind: string } {
  const file = pathIn(diagram, path);
  const name = baseName(absolutePath("/", path));
  if (isFolder) return { kind: "assembly", label: name, files: [`${literalPattern(file)}/**`] };
  if (languageOf(diagram.store).sourceFiles.test(name)) return { kind: "code", label: withoutExtension(name), file };
  return { kind: /\.(png|jpe?g|gif|webp|svg)$/i.test(name) ? "image" : "file", label: name, src: file };
}

/** A source file becomes a linked shape, a folder a linked assembly, and another file one that is shipped. A diagram opens. */
export async function linkDropped(app: Uses<FileAccess>, view: Viewport, dropped: string, point: Point): Promise<void> {
  const { diagram } = view;
  const { path, kind } = await app.host.inspectPath(dropped, dropped);
  if (kind === "none") throw new Error(`There is no file ${path}.`);
  if (/\.(shapes|fsd)$/i.test(path)) return openPath(app, path);
  const fragment = fragmentOfShape(fieldsFor(diagram, path, kind === "folder"));
  const pasted = diagram.edit((store) => placeFragment(view, store, fragment, point));
  if (pasted) diagram.select(pasted.shapes);
}

export async function linkToFile(app: Uses<FileAccess>, diagram: OpenDiagram, shape: Shape): Promise<void> {
  const title = `Link "${titleOf(shape)}" to a file`;
  const path = await chooseFile(app, { mode: "open", title, extensions: extensionsFor(diagram, shape) });
  if (path === undefined) return;
  const { code = "" } = shape;
  const isUnsaved = diagram.links.some((link) => link.file === shape.file && diagram.linked.isEdited(link));
  const isOwn =
    linkedFile(shape) === undefined && code.trim() !== "" && !languageOf(diagram.store, shape).untouched.test(code);
  const paragraphs = [`The code of "${titleOf(shape)}" gives way to that of ${baseName(path)}. Undo brings it back.`];
  if ((isOwn || isUnsaved) && !(await ask(app, { title: "Replace its code?", paragraphs, answers: ["Replace"] })))
    return;
  diagram.edit((store) => updateShape(store, shape.id, { file: pathIn(diagram, path), code: undefined }));
}

export async function moveCodeOut(app: Uses<FileAccess>, diagram: OpenDiagram, shape: Shape): Promise<void> {
  // The file's imports count from where the diagram is.
  if (diagram.path.value === undefined && !(await save(app, diagram))) return;
  const extensions = extensionsFor(diagram, shape);
  const name = [safeFileName(labelOf(shape), "shape"), ...extensions.slice(0, 1)].join(".");
  const path = await chooseFile(app, { mode: "save", title: "Move code to a file", name, extensions });
  if (path === undefined) return;
  const file = pathIn(diagram, path);
  if (diagram.links.some((link) => link.file === file)) throw new Error(`${file} is the code of another shape.`);
  const { code, stranded } = await app.host.movedCode(diagram.id, shape.id, file);
  const owners = [...new Set(stranded.map((use) => titleOf(diagram.store.shape(use.shape))))];
  const paragraphs = [
    `A file sees only what it imports, and this code uses ${listOf(stranded.map((use) => use.name))} from the diagram.`,
    `Move the code of ${listOf(owners)} to a file first, and the imports are written for you.`,
  ];
  if (owners.length > 0 && !(await ask(app, { title: "It needs other shapes", paragraphs, answers: ["Move anyway"] })))
    return;
  const { revision } = await app.host.readLinked(path);
  const { changed, revisions } = await app.host.saveLinked(diagram.id, [{ path, text: code, expected: revision }]);
  if (changed.length > 0) throw new Error(`${file} has just been changed by another program.`);
  diagram.linked.known.set(absolutePath(diagram.folder ?? "", file), { text: code, revision: revisions[0] });
  diagram.edit((store) => updateShape(store, shape.id, { file, code }));
}

export async function moveCodeIn(
  app: Uses<"host" | "overlays">,
  diagram: OpenDiagram,
  { id, file }: Shape,
): Promise<void> {
  const { code } = await app.host.movedCode(diagram.id, id);
  diagram.edit((store) =>
    updateShape(store, id, { file: undefined, code, ...(isPython(store.shape(id)) && { language: "python" }) }),
  );
  app.overlays.notify({
    tone: "info",
    message: `The code is now in the diagram. ${file} stays, because other files may import it.`,
  });
}
