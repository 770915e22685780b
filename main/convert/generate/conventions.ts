import { join } from "node:path";
import { Tsconfigs } from "../../compiler/typescript/outside/tsconfig.ts";
import { FileError } from "../../platform/file-error.ts";
import { foldersUpFrom, isFile } from "../../platform/paths.ts";
import { readJson } from "../../workspace/packages/installed.ts";
import { relativeSpecifier } from "../project/resolve.ts";

/** How the project around a folder writes its modules. */
export interface Conventions {
  /** Its code has `import.meta`; otherwise `__dirname` and `require`. */
  readonly isModule: boolean;
  /** What an import of a `.ts` file ends in. */
  readonly ending: ".ts" | ".js" | "";
  /** Node loads an `import()` as an ES module even from CommonJS, so there it needs an ending. */
  readonly keepsDynamicImports?: boolean;
}

export function conventionsOf(folder: string): Conventions {
  const manifest = foldersUpFrom(folder)
    .map((above) => join(above, "package.json"))
    .find(isFile);
  const isDeclaredModule = manifest !== undefined && readJson<{ type: string }>(manifest).type === "module";
  const tsconfig = new Tsconfigs().governing(join(folder, "index.ts"));
  if (tsconfig instanceof FileError) throw tsconfig;
  if (!tsconfig) return { isModule: isDeclaredModule || manifest === undefined, ending: ".js" };
  const { module = "", allowImportingTsExtensions, rewriteRelativeImportExtensions } = tsconfig.options;
  const isModule = /^commonjs$/i.test(module) ? false : isDeclaredModule || /^(es|preserve)/i.test(module);
  if (allowImportingTsExtensions || rewriteRelativeImportExtensions) return { isModule, ending: ".ts" };
  // Node wants an ending in an ES module. Elsewhere Jest, ts-node and webpack would look for a real `.js` file.
  return { isModule, ending: isModule && isDeclaredModule ? ".js" : "", keepsDynamicImports: /^node/i.test(module) };
}

/** A specifier with the ending that the project would give it. */
export function withEnding(specifier: string, { ending }: Conventions): string {
  return specifier.replace(/(\.d)?\.([cm]?)tsx?$/, (whole, declares: string | undefined, format: string) => {
    if (ending === ".ts" && !declares) return whole;
    return ending === "" && format === "" ? "" : `.${format}js`;
  });
}

/** How a file in `folder` imports the file at `path`, in quotes. */
export function quotedSpecifier(folder: string, path: string, conventions: Conventions): string {
  return JSON.stringify(withEnding(relativeSpecifier(folder, path), conventions));
}
