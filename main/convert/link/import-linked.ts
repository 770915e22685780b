import { basename, dirname, join, posix, resolve, sep } from "node:path";
import { uniqueNamer } from "../../../common/base/file-names.ts";
import { literalPattern } from "../../../common/base/paths.ts";
import { type Connector, connectorId, type Settings, type Shape } from "../../../common/diagram/model.ts";
import { DiagramStore } from "../../../common/diagram/store.ts";
import { patched } from "../../../common/edit/shapes.ts";
import { toGrid } from "../../../common/geometry/placement.ts";
import { warning } from "../../compiler/core/problems.ts";
import { ImportScanner } from "../../compiler/typescript/linked/file-imports.ts";
import { SourceReader } from "../../compiler/typescript/outside/reader.ts";
import { FileError } from "../../platform/file-error.ts";
import { commonFolder, realPath, slashed } from "../../platform/paths.ts";
import { PackageSources } from "../../workspace/entry-file.ts";
import { nearbyTsconfig } from "../../workspace/nearby-tsconfig.ts";
import { layOut } from "../layout-engine.ts";
import { kebabName } from "../project/export-layout.ts";
import type { Imported } from "../project/import.ts";
import { manifestFaults } from "../project/import-manifest.ts";
import { type Arrow, arrowsAmong, type Box, chooseBoxes, type Import } from "./boxes.ts";
import { inLayers, withoutImplied } from "./layers.ts";
import { listProject, type ProjectFiles } from "./project-files.ts";

/** With more arrows than this, the picture keeps only those that no chain of others implies. */
const MOST_ARROWS = 16;
const MOST_FILES = 40;

function labelOf({ path, isFile, files }: Box, project: string): string {
  const [only = ""] = files;
  const own = isFile || (files.length === 1 && /^(\.|src)$/.test(path)) ? only : path;
  return own
    .replace(/^(packages|apps|libs)\//, "")
    .replace(/(^|\/)src(?=\/)|\/src$/g, "")
    .replace(/^\//, "")
    .replace(/^\.$/, project);
}

/** What a folder's pattern would take in that is no part of the product, as few patterns as say so. */
function exclusions(box: Box, { sources, others }: ProjectFiles): string[] {
  const holds = (folder: string, path: string): boolean => folder === "." || path.startsWith(`${folder}/`);
  const widest = (path: string): string => {
    const folder = posix.dirname(path);
    return sources.some((source) => holds(folder, source)) ? path : widest(folder);
  };
  return [...new Set(others.filter((path) => holds(box.path, path)).map(widest))];
}

function patternsOf(box: Box, project: ProjectFiles, fromDiagram: (path: string) => string): string[] {
  const pattern = (path: string): string => literalPattern(fromDiagram(path) || ".");
  if (box.isFile) return [pattern(box.path)];
  const tests = [...project.tests].filter(([, paths]) =>
    paths.some((path) => box.path === "." || path.startsWith(`${box.path}/`)),
  );
  return [
    posix.join(pattern(box.path), "**"),
    ...tests.map(([test]) => `!${test}`),
    ...exclusions(box, project).map((path) => `!${pattern(path)}`),
  ];
}

async function drawBoxes(
  boxes: readonly Box[],
  imports: readonly Import[],
  fieldsOf: (box: Box) => { label: string; files: string[] },
  paths: Pick<Settings, "main" | "tsconfig"> = {},
): Promise<DiagramStore> {
  const all = arrowsAmong(boxes, imports);
  const { down, up } = all.length > MOST_ARROWS ? withoutImplied(inLayers(all)) : inLayers(all);
  const nameId = uniqueNamer();
  const shapes = new Map<Box, Shape>();
  for (const box of boxes) {
    const { label, files } = fieldsOf(box);
    const id = nameId(kebabName(label.replace(/\.[cm]?[jt]sx?$/, ""), "files"));
    const width = toGrid(Math.max(128, label.length * 7.6 + 56, Math.min(176, (files[0]?.length ?? 0) * 5.8 + 32)));
    shapes.set(box, { id, kind: "assembly", label, at: [0, 0, width, 56], files });
  }
  const connectors = new Map<string, Connector>();
  const draw = (arrow: Arrow): void => {
    const [from = "", to = ""] = [shapes.get(arrow.from)?.id, shapes.get(arrow.to)?.id];
    const id = connectorId(from, to, connectors);
    connectors.set(id, { id, from, to });
  };
  down.forEach(draw);
  const settings = patched<Settings>({}, { ...paths, layered: down.length + up.length < all.length || undefined });
  const store = new DiagramStore({
    settings,
    shapes: new Map([...shapes.values()].map((shape) => [shape.id, shape])),
    connectors: new Map(connectors),
  });
  // The few imports that close circles must not decide what lies on top.
  await layOut(store, () => true);
  up.forEach(draw);
  return new DiagramStore({ settings, shapes: store.shapes, connectors });
}

/** Some files, by absolute paths, as a box each. Where they are too many for that, their folders are boxes. */
export function drawFiles(paths: readonly string[], imports: readonly Import[]): Promise<DiagramStore> {
  const root = commonFolder(paths);
  const names = paths.map((path) => slashed(root, path));
  const inner = imports.map(({ from, to }) => ({ from: slashed(root, from), to: slashed(root, to) }));
  const folders = names.length > MOST_FILES ? chooseBoxes(names, inner, new Set()) : [];
  const hasFolders = folders.filter(({ isFile }) => !isFile).length > 1;
  const boxes = hasFolders ? folders : names.map((path) => ({ path, isFile: true, files: [path] }));
  return drawBoxes(boxes, inner, (box) => ({
    label: labelOf(box, basename(root)),
    files: box.files.map((name) => literalPattern(resolve(root, name).replaceAll(sep, "/"))),
  }));
}

/** A project as linked assemblies, for a diagram that is to be saved as `out`. It changes and runs nothing. */
export async function importLinked(folder: string, out: string): Promise<Imported> {
  const [root, home] = [realPath(resolve(folder)), realPath(dirname(resolve(out)))];
  const project = await listProject(root);
  if (project.sources.length === 0)
    throw new FileError(`Cannot import ${root}: it holds no TypeScript or JavaScript source.`);
  const sources = new Set(project.sources.map((path) => join(root, path)));
  const reader = new SourceReader();
  const imports = new ImportScanner()
    .among(sources, reader)
    .map(({ from, to }) => ({ from: slashed(root, from), to: slashed(root, to) }));
  const fromDiagram = (path: string): string => slashed(home, resolve(root, path));
  const [main, tsconfig] = [new PackageSources(root, sources).started(), nearbyTsconfig(root)];
  const store = await drawBoxes(
    chooseBoxes(project.sources, imports, project.packages),
    imports,
    (box) => ({ label: labelOf(box, basename(root)), files: patternsOf(box, project, fromDiagram) }),
    { main: main && fromDiagram(main), tsconfig: tsconfig && fromDiagram(tsconfig) },
  );
  const help = "To run or build it, set `main` to the file that starts it.";
  const entry = main
    ? []
    : [warning("no-entry", "The project names no entry file, so the diagram only shows it.", { help })];
  return { diagram: store, diagnostics: [...manifestFaults(root), ...reader.diagnostics, ...entry] };
}
