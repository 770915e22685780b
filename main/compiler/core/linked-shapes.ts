import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Diagnostic, Fix } from "../../../common/base/diagnostic.ts";
import { titleOf } from "../../../common/base/text.ts";
import { linkedFile } from "../../../common/diagram/linked-code.ts";
import type { Diagram, Shape } from "../../../common/diagram/model.ts";
import { filesNamed } from "../../platform/find-files.ts";
import { foldersUpFrom, slashed } from "../../platform/paths.ts";
import { readLinked } from "../../workspace/linked-files.ts";
import { error } from "./problems.ts";

const MOST_FIXES = 5;

/** Files of the same name in the project, those first whose paths have most in common with the old one. */
function likelyPlaces(file: string, folder: string): string[] {
  const isRoot = (above: string): boolean => existsSync(join(above, ".git"));
  const isPackage = (above: string): boolean => existsSync(join(above, "package.json"));
  const project = foldersUpFrom(folder).find(isRoot) ?? foldersUpFrom(folder).find(isPackage) ?? folder;
  const old = new Set(file.split("/"));
  const likeness = (path: string): number => path.split("/").filter((name) => old.has(name)).length;
  return filesNamed(basename(file), project)
    .map((path) => slashed(folder, path))
    .sort((a, b) => likeness(b) - likeness(a))
    .slice(0, MOST_FIXES);
}

function missingFile(shape: Shape, file: string, folder: string): Diagnostic {
  const places = likelyPlaces(file, folder);
  const [fix, ...otherFixes] = places.map(
    (path): Fix => ({ title: `Link to ${path}`, action: "set", changes: [{ shape: shape.id, set: { file: path } }] }),
  );
  return error("missing-file", `The code of "${titleOf(shape)}" is in ${file}, but there is no such file.`, {
    shape: shape.id,
    help: fix ? `It may have moved to ${places[0]}.` : "`file` is a path from the diagram's folder.",
    ...(fix && { fix }),
    ...(otherFixes.length > 0 && { otherFixes }),
  });
}

/** The linked files' paths, and what is wrong with them. `homeOf` gives the path of the diagram that holds a shape. */
export async function checkLinkedFiles(
  { shapes }: Diagram,
  homeOf: (shape: Shape) => string,
): Promise<{ paths: string[]; diagnostics: Diagnostic[] }> {
  const [paths, diagnostics]: [string[], Diagnostic[]] = [[], []];
  for (const shape of shapes.values()) {
    const file = linkedFile(shape);
    if (file === undefined) continue;
    const folder = dirname(homeOf(shape));
    const path = resolve(folder, file);
    paths.push(path);
    if (!existsSync(path)) diagnostics.push(missingFile(shape, file, folder));
    else if (shape.code === undefined)
      diagnostics.push(
        error("bad-link", (await readLinked(path)).fault ?? `Cannot read ${path}.`, { shape: shape.id }),
      );
  }
  return { paths, diagnostics };
}
