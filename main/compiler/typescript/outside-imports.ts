import { createHash } from "node:crypto";
import { isBuiltin } from "node:module";
import { join, posix, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { parseSync } from "oxc-parser";
import { safeFileName } from "../../../common/base/file-names.ts";
import { BUNDLE_OPTIONS } from "./bundle-options.ts";

// Packages and source files that shapes import are bundled once, apart from the assemblies. Were each
// assembly to take its own copy, their state would split and `instanceof` would fail between them.

const FOLDER = "imports";
/** Stands for `import * as`, because the names of a CommonJS module are known only when it runs. */
const NAMESPACE = "allExports";

export interface OutsideImport {
  readonly specifier: string;
  readonly folder: string;
  /** The names taken from it; `*` for a dynamic import. */
  readonly names: Set<string>;
}

export function isOutside(specifier: string): boolean {
  return !isBuiltin(specifier) && !/^(node|data):/.test(specifier);
}

/** Where an import is found in the output folder. It depends on nothing else, so cached assemblies stay right. */
export function outputPathOf(specifier: string, folder: string, rootFolder: string): string {
  const hash = createHash("sha256")
    .update(`${relative(rootFolder, folder)}\0${specifier}`)
    .digest("hex")
    .slice(0, 6);
  return `${FOLDER}/${safeFileName(posix.basename(specifier), "module")}-${hash}.mjs`;
}

/** The same for a package that the runtime imports, which may differ in version from a shape's of that name. */
export function runtimeOutputPath(specifier: string): string {
  return `${FOLDER}/runtime-${specifier.replace(/\W+/g, "-").replace(/^-/, "")}.mjs`;
}

/** Notes the names that a bundle takes from outside, and rewrites those imports as named ones, line for line. */
export function bindOutsideImports(code: string, imports: ReadonlyMap<string, OutsideImport>): string {
  if (imports.size === 0) return code;
  let result = "";
  let done = 0;
  for (const { start, end, moduleRequest, entries } of parseSync("bundle.mjs", code).module.staticImports) {
    const outside = imports.get(moduleRequest.value.slice(2));
    if (!outside) continue;
    const names = entries.map(({ importName: { kind, name }, localName }) => {
      const imported = kind === "Default" ? "default" : kind === "NamespaceObject" ? NAMESPACE : (name ?? "");
      outside.names.add(imported);
      return imported === localName.value ? imported : `${imported} as ${localName.value}`;
    });
    const lineBreaks = code.slice(start, end).replace(/[^\n]/g, "");
    result += `${code.slice(done, start)}import { ${names.join(", ")} } from ${JSON.stringify(moduleRequest.value)};${lineBreaks}`;
    done = end;
  }
  return result + code.slice(done);
}

function entrySource({ specifier, names }: OutsideImport): string {
  const from = JSON.stringify(specifier);
  const listed = [...names].filter((name) => name !== NAMESPACE && name !== "*").sort();
  const lines = [listed.length > 0 ? `export { ${listed.join(", ")} } from ${from};` : `import ${from};`];
  if (names.has(NAMESPACE)) lines.push(`export * as ${NAMESPACE} from ${from};`);
  if (names.has("*")) lines.push(`export * from ${from};`);
  if (names.has("*") && !names.has("default"))
    lines.push(`import * as all from ${from};`, "export default all.default;");
  return lines.join("\n");
}

/** What CommonJS code expects to find. */
const COMMONJS_GLOBALS = `import { createRequire as __createRequire } from "node:module";
import { fileURLToPath as __fileURLToPath } from "node:url";
const require = __createRequire(import.meta.url);
const __bundleFile = __fileURLToPath(import.meta.url), __bundleFolder = __fileURLToPath(new URL(".", import.meta.url));`;

/** Bundles every outside import, by its output path. It throws esbuild's failure. */
export async function bundleOutsideImports(
  imports: ReadonlyMap<string, OutsideImport>,
  workingFolder: string,
): Promise<[string, string][]> {
  if (imports.size === 0) return [];
  const entries: Plugin = {
    name: "entries",
    setup(builder): void {
      // Named without `.mjs`, so that a CommonJS package's `exports.default` is its default, as its types say.
      builder.onResolve({ filter: /^shapewright-import:/ }, ({ path }) => ({
        path: path.slice(path.indexOf(":") + 1, -".mjs".length),
        namespace: "import",
      }));
      builder.onLoad({ filter: /./, namespace: "import" }, ({ path }) => {
        const outside = imports.get(`${path}.mjs`);
        return outside && { contents: entrySource(outside), resolveDir: outside.folder };
      });
    },
  };
  const outdir = join(workingFolder, FOLDER);
  const { outputFiles } = await build({
    ...BUNDLE_OPTIONS,
    absWorkingDir: workingFolder,
    entryPoints: [...imports.keys()]
      .sort()
      .map((path) => ({ in: `shapewright-import:${path}`, out: posix.basename(path, ".mjs") })),
    outdir,
    outExtension: { ".js": ".mjs" },
    splitting: true,
    keepNames: true,
    banner: { js: COMMONJS_GLOBALS },
    define: { __filename: "__bundleFile", __dirname: "__bundleFolder" },
    plugins: [entries],
  });
  return outputFiles.map(({ path, text }) => [`${FOLDER}/${relative(outdir, path)}`, text]);
}
