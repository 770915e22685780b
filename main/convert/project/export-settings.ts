// The tsconfigs and package.json files that make an export's sources mean what they meant at home.
import { dirname, isAbsolute, join, posix } from "node:path";
import { packageOf } from "../../../common/base/packages.ts";
import type { Plan } from "../../compiler/core/plan/types.ts";
import type { Layout } from "../../compiler/typescript/names/source-file.ts";
import { COMPILER_OPTIONS, checkOptions, compileOptions, typesOf } from "../../compiler/typescript/outside/options.ts";
import type { Tsconfig } from "../../compiler/typescript/outside/tsconfig.ts";
import { foldersUpFrom, isFile } from "../../platform/paths.ts";
import { packageFolder, readJson } from "../../workspace/packages/installed.ts";
import type { Carried } from "./export-carried.ts";
import { CARRIED_FOLDER, SOURCE_FOLDER } from "./export-layout.ts";
import { json } from "./export-scaffold.ts";

export interface ProjectSettings {
  readonly files: ReadonlyMap<string, string>;
  /** The packages of global types that they name, each with a folder that has it. */
  readonly packages: ReadonlyMap<string, string>;
}

/** The packages of global types, as `types` names them and as npm does. Of all that are installed, only the listed. */
function globalTypes(tsconfig: Tsconfig): [name: string, from: string][] {
  const folder = dirname(tsconfig.path);
  const manifests = foldersUpFrom(folder).map((above) =>
    readJson<Record<"dependencies" | "devDependencies", object>>(join(above, "package.json")),
  );
  const listed = manifests.flatMap(({ dependencies, devDependencies }) =>
    Object.keys({ ...dependencies, ...devDependencies }),
  );
  return typesOf(tsconfig).flatMap((type): [string, string][] => {
    const name = isAbsolute(type) ? /\/node_modules\/@types\/([^/]+)$/.exec(type)?.[1] : type;
    const owner = isAbsolute(type) ? `@types/${name}` : packageOf(type);
    if (!name || !owner || name === "node" || !packageFolder(folder, owner)) return [];
    return tsconfig.options.types?.includes(name) || listed.includes(owner) ? [[name, owner]] : [];
  });
}

/** Only the options that decide what code means, in the words of the TypeScript that the export installs. */
function optionsOf(tsconfig: Tsconfig | undefined, plainJsx: "react" | "react-jsx"): Record<string, unknown> {
  if (!tsconfig) return { ...COMPILER_OPTIONS, jsx: plainJsx };
  const types = ["node", ...globalTypes(tsconfig).map(([name]) => name)];
  const { jsx } = compileOptions(tsconfig, plainJsx).compilerOptions ?? {};
  // A file with decorators is compiled with the whole program in view, and any other may leave `type` unsaid.
  return { ...checkOptions(tsconfig), jsx, types, paths: undefined, isolatedModules: false };
}

export function projectSettings(plan: Plan, layout: Layout, carried: Carried): ProjectSettings {
  const files = new Map<string, string>();
  const packages = new Map<string, string>();
  const add = (
    folder: string,
    tsconfig: Tsconfig | undefined,
    plainJsx: "react" | "react-jsx",
    include?: string[],
  ): void => {
    const path = posix.join(folder, "tsconfig.json");
    if (files.has(path)) return;
    files.set(path, json({ compilerOptions: optionsOf(tsconfig, plainJsx), include }));
    for (const [, owner] of tsconfig ? globalTypes(tsconfig) : []) packages.set(owner, dirname(tsconfig?.path ?? ""));
  };
  const own = carried.reader.importerOf(plan.root).tsconfig;
  const hasDeclarations = carried.files.some(({ path }) => path.endsWith(".d.ts"));
  add(".", own, "react-jsx", [SOURCE_FOLDER, ...(hasDeclarations ? [`${CARRIED_FOLDER}/**/*.d.ts`] : [])]);
  for (const unit of plan.units.filter(({ tsconfig }) => tsconfig !== plan.root.tsconfig))
    add(posix.dirname(layout.indexOf(unit)), carried.reader.importerOf(unit).tsconfig, "react-jsx");

  for (const { tsconfig } of carried.files)
    if (tsconfig) add(carried.placeOf(dirname(tsconfig.path)), tsconfig, "react");
  if (carried.files.some(({ tsconfig, path }) => !tsconfig && (own || path.endsWith("x"))))
    add(CARRIED_FOLDER, undefined, "react");

  // `type` decides what a default import of a CommonJS package gives.
  const types = carried.files.flatMap(({ folder }) => {
    const home = foldersUpFrom(folder).find((above) => isFile(join(above, "package.json")));
    return home ? [{ home, type: readJson<{ type: string }>(join(home, "package.json")).type }] : [];
  });
  if (types.some(({ type }) => type === "module"))
    for (const { home, type } of types)
      files.set(`${carried.placeOf(home)}/package.json`, json({ type: type === "module" ? type : undefined }));
  return { files, packages };
}
