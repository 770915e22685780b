import { dependencies as own } from "../../../package.json";
import { AMBIENT_TYPES } from "../../compiler/typescript/check/project.ts";
import { COMPILER_OPTIONS } from "../../compiler/typescript/outside/options.ts";
import { ASSET_FOLDER, ENTRY, kebabName, SOURCE_FOLDER } from "./export-layout.ts";

export const BUILD_FILE = "build.mjs";
export const AMBIENT_FILE = `${SOURCE_FOLDER}/step-context.d.ts`;

// Bundling, as a diagram's own build does, gives every shape the same `import.meta.url` and the same view of CommonJS.
function buildScript(entry: string): string {
  return `// Bundles the program to dist/main.mjs and copies ${ASSET_FOLDER}/ beside it,
// where \`new URL(name, import.meta.url)\` finds them from any source file.
import { cpSync, existsSync, rmSync } from "node:fs";
import { build } from "esbuild";

// What CommonJS packages expect to find.
const banner = \`import { createRequire as __createRequire } from "node:module";
import { fileURLToPath as __fileURLToPath } from "node:url";
const require = __createRequire(import.meta.url);
const __bundleFile = __fileURLToPath(import.meta.url);
const __bundleFolder = __fileURLToPath(new URL(".", import.meta.url));\`;

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["${entry}"],
  outfile: "dist/main.mjs",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  sourcemap: true,
  keepNames: true,
  ignoreAnnotations: true,
  banner: { js: banner },
  define: { __filename: "__bundleFile", __dirname: "__bundleFolder" },
  logLevel: "error",
});
if (existsSync("${ASSET_FOLDER}")) cpSync("${ASSET_FOLDER}", "dist", { recursive: true });
`;
}

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** The files that make a project of the sources. */
export function scaffold(name: string, dependencies: ReadonlyMap<string, string>, entry = ENTRY): [string, string][] {
  const tools = Object.entries({ "@types/node": own["@types/node"], esbuild: own.esbuild, typescript: own.typescript });
  const npmName = kebabName(name, "program").replace(/[^a-z\d]+/g, "-");
  // No `"type": "module"`: it would change what a default import of a CommonJS package gives.
  const manifest = {
    name: npmName.replace(/^-|-$/g, "") || "program",
    version: "0.1.0",
    private: true,
    engines: { node: ">=20.19" },
    scripts: {
      build: `node ${BUILD_FILE}`,
      start: `node ${BUILD_FILE} && node --enable-source-maps dist/main.mjs`,
      typecheck: "tsc",
    },
    dependencies: Object.fromEntries([...dependencies].sort()),
    devDependencies: Object.fromEntries(tools.filter(([tool]) => !dependencies.has(tool))),
  };
  return [
    ["package.json", json(manifest)],
    ["tsconfig.json", json({ compilerOptions: COMPILER_OPTIONS, include: [SOURCE_FOLDER] })],
    [".gitignore", "dist/\nnode_modules/\n"],
    [BUILD_FILE, buildScript(entry)],
    [AMBIENT_FILE, AMBIENT_TYPES],
  ];
}
