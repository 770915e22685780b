// Builds dist/. The sources in src/ become one main.mjs, with assets/ copied beside it. local/ is copied as it is, and
// each source in it is compiled on its own to dist/_compiled/, where it still finds the files that it had beside it.
// Packages stay in node_modules.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

// `scripts` are the modules that no import leads to, such as workers. `home` is the folder of local/ that src/ runs in.
// `entries` are built as `entry` is, each to a file of its own name.
const { program } = JSON.parse(readFileSync("package.json", "utf8"));
const { entry, entries = {}, scripts = [], folders = [], home = "" } = program;
const MAIN = resolve("dist", home, "main.mjs");
const ENTRIES = new Map(
  Object.entries({ "main.mjs": entry, ...entries }).map(([name, file]) => [resolve(file), resolve("dist", home, name)]),
);
/** @type {(place: string) => boolean} */
const isEntry = (place) => [...ENTRIES.values()].includes(place);
const COMPILED = resolve("dist/_compiled");
/** @type {import("esbuild").BuildOptions} */
const OPTIONS = {
  platform: "node",
  format: "esm",
  target: "node20.19",
  // These two find the file of a package that Node itself would load.
  conditions: ["module-sync", "node-addons"],
  mainFields: ["main", "module"],
  loader: { ".js": "jsx", ".css": "empty" },
  ignoreAnnotations: true,
  keepNames: true,
  write: false,
  logLevel: "error",
};

/** @type {(folder: string, file: string) => boolean} */
const isIn = (folder, file) => file.startsWith(resolve(folder) + sep);
/** @type {(file: string, from: string) => string} */
const wayTo = (file, from) => `./${relative(dirname(from), file).replaceAll(sep, "/")}`;
/** @type {typeof wayTo} */
const urlTo = (file, from) => wayTo(file, from).replace(/[%#?]/g, encodeURIComponent);
const quoted = JSON.stringify;

/** @type {<Result>(compute: (path: string) => Result) => (path: string) => Result} */
function once(compute) {
  const known = new Map();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key);
}

/** @type {(path: string, text: string) => void} */
function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Whether a file is CommonJS, and whether Node can load it as it is. */
const inspect = once(async (file) => {
  if (/\.(cjs|cts|json|node)$/.test(file)) return { isCommonJs: true, loads: !file.endsWith(".cts") };
  // A fault in the file is reported when it is compiled.
  const read = await build({ ...OPTIONS, entryPoints: [file], metafile: true, logLevel: "silent" }).catch(
    () => undefined,
  );
  const format = Object.values(read?.metafile.inputs ?? {})[0]?.format;
  const imports = Object.values(read?.metafile.outputs ?? {}).flatMap((output) => output.imports);
  const isPlain = /\.m?js$/.test(file);
  const paths = imports.filter(({ kind, path }) => kind === "import-statement" && path.startsWith("."));
  const loads = isPlain && paths.every(({ path }) => /\.\w+$/.test(path) && existsSync(join(file, "..", path)));
  return { isCommonJs: format ? format === "cjs" : file.endsWith(".js"), loads };
});

/**
 * Where a file is when the program runs: the path that its `import.meta` gives.
 * @param {string} file
 */
function placeOf(file) {
  if (ENTRIES.has(file)) return String(ENTRIES.get(file));
  if (isIn("assets", file)) return join(dirname(MAIN), relative("assets", file));
  return isIn("local", file) ? resolve("dist", relative("local", file)) : file;
}

/** @param {string} file */
async function outputOf(file) {
  const place = placeOf(file);
  if (ENTRIES.has(file)) return place;
  const name = relative("dist", place).replace(/(?<=^|[\\/])(\.\.|node_modules)(?=[\\/])/g, "_$1");
  return join(COMPILED, `${name}.${(await inspect(file)).isCommonJs ? "cjs" : "mjs"}`);
}

/**
 * Bundles only src/ and JSON. Any other source that is imported is added to `found`.
 * @type {(place: string, output: string, found: Set<string>) => import("esbuild").Plugin}
 */
const keepApart = (place, output, found) => ({
  name: "keep-apart",
  setup(builder) {
    builder.onResolve({ filter: /./, namespace: "commonjs" }, ({ path }) => ({ path, external: true }));
    builder.onResolve({ filter: /./, namespace: "file" }, async ({ path, kind, importer, resolveDir, pluginData }) => {
      if (pluginData || kind === "entry-point") return undefined;
      if (kind.startsWith("require")) {
        const named = resolve(resolveDir, path);
        const leavesSources = isIn("src", importer) && isIn("local", named) && existsSync(named);
        return { path: leavesSources ? wayTo(placeOf(named), place) : path, external: true };
      }
      const isStatic = kind === "import-statement";
      const { path: file, external } = await builder.resolve(path, { kind, importer, resolveDir, pluginData: true });
      if (!file || external) return isStatic ? undefined : { path, external: true };
      if (isIn("src", file) || file.endsWith(".json")) return undefined;
      const { isCommonJs, loads } = await inspect(file);
      const isCompiled = !file.endsWith(".node") && (isIn("local", file) || isIn("assets", file) || !loads);
      if (isCompiled) found.add(file);
      const loaded = isCompiled ? await outputOf(file) : file;
      if (isStatic && output.endsWith(".cjs")) return { path: wayTo(loaded, place), external: true };
      if (!isCommonJs) return { path: urlTo(loaded, output), external: true };
      return { path: loaded, namespace: "commonjs", suffix: isStatic && !file.endsWith(".node") ? "" : "?lazy" };
    });
    // Node offers only some names of a CommonJS module. Through this stand-in, esbuild offers them all.
    builder.onLoad({ filter: /./, namespace: "commonjs" }, ({ path, suffix }) => ({
      contents: `${suffix ? `const all = require(${quoted(wayTo(path, place))})` : `import all from ${quoted(urlTo(path, output))}`};
        module.exports = all?.__esModule && !("default" in all) ? { ...all, __esModule: true, default: all } : all;`,
    }));
  },
});

/** Only `tsc` can emit decorator metadata. Gives the folder of its output, if a tsconfig asks for that. */
const emittedBy = once((tsconfig) => {
  if (!/^\s*"emitDecoratorMetadata":\s*true/m.test(readFileSync(tsconfig, "utf8"))) return undefined;
  const tsc = join(createRequire(import.meta.url).resolve("typescript/package.json"), "../bin/tsc");
  const out = join(COMPILED, "_tsc", relative(".", tsconfig));
  const flags =
    "--noEmit false --noCheck --isolatedModules false --preserveConstEnums --jsx preserve --inlineSourceMap";
  const args = [...flags.split(" "), "--rewriteRelativeImportExtensions", "--rootDir", ".", "--outDir", out];
  const { status } = spawnSync(process.execPath, [tsc, "-p", tsconfig, ...args, "--sourceRoot", resolve()], {
    stdio: "inherit",
  });
  return status === 0 ? out : process.exit(1);
});

/** Keeps esbuild from bundling every file that a computed name could match. It is taken out of the output again. */
const COMPUTED = "__computedName ?? ";

/** @type {import("esbuild").Plugin} */
const readSources = {
  name: "read-sources",
  setup(builder) {
    builder.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, ({ path }) => {
      let [code, isEmitted] = [readFileSync(path, "utf8"), false];
      if ((isIn("src", path) || isIn("local", path)) && /(?<!\.d)\.[cm]?tsx?$/.test(path) && code.includes("@")) {
        let tsconfig = join(path, "../tsconfig.json");
        while (!existsSync(tsconfig)) tsconfig = join(tsconfig, "../../tsconfig.json");
        const folder = emittedBy(tsconfig);
        const emitted = folder && join(folder, relative(".", path)).replace(/ts(x?)$/, "js$1");
        if (emitted && existsSync(emitted)) [code, isEmitted] = [readFileSync(emitted, "utf8"), true];
      }
      const computed = /\b(import|require)\s*\((?=(\s|\/\*[^*]*\*\/)*(`\.[^`]*\$\{|["'`]\.[^"'`]*["'`]\s*\+))/g;
      return { contents: code.replace(computed, `$&${COMPUTED}`), loader: isEmitted ? "jsx" : "default" };
    });
  },
};

/**
 * Gives a compiled file the `import.meta`, `require`, `__dirname` and `__filename` of its place.
 * @type {(place: string, output: string, code: string) => string}
 */
function preludeOf(place, output, code) {
  if (!isEntry(place) && !/__meta|__module|require/.test(code)) return "";
  const isCommonJs = output.endsWith(".cjs");
  // The file may have a `process` or a `URL` of its own.
  const builtin = (/** @type {string} */ name) => `globalThis.process.getBuiltinModule("node:${name}")`;
  const folder = isCommonJs ? "__dirname" : "import.meta.dirname";
  const resolver = `(name) => name.startsWith(".") ? new globalThis.URL(name, __meta.url).href : ${isCommonJs ? "require.resolve" : "import.meta.resolve"}(name)`;
  const first = isEntry(place) ? ["start.mjs", ...(existsSync("loader.mjs") ? ["loader.mjs"] : [])] : [];
  return [
    /^"use strict";$/m.test(code) ? '"use strict";' : "",
    ...first.map((name) => `import ${quoted(urlTo(join(COMPILED, name), output))};`),
    `const __meta = { filename: ${builtin("path")}.join(${folder}, ${quoted(wayTo(place, output))}), resolve: ${resolver} };`,
    `__meta.dirname = ${builtin("path")}.dirname(__meta.filename);`,
    `__meta.url = ${builtin("url")}.pathToFileURL(__meta.filename).href;`,
    `var require = ${builtin("module")}.createRequire(__meta.filename);`,
    isCommonJs ? "" : "const __module = { exports: {} };",
  ].join("");
}

/** @type {(file: string, found: Set<string>) => Promise<void>} */
async function compile(file, found) {
  const [place, output] = [placeOf(file), await outputOf(file)];
  const { outputFiles } = await build({
    ...OPTIONS,
    entryPoints: [file],
    outfile: output,
    bundle: true,
    format: output.endsWith(".cjs") ? "cjs" : "esm",
    sourcemap: "inline",
    // The prelude takes this line's place, so the source map still holds.
    banner: { js: "//" },
    define: {
      "import.meta": "__meta",
      __dirname: "__meta.dirname",
      __filename: "__meta.filename",
      ...(output.endsWith(".mjs") && { module: "__module" }),
      ...(place === MAIN && { "require.main": "__module" }),
    },
    plugins: [keepApart(place, output, found), readSources],
  });
  const code = (outputFiles?.[0]?.text ?? "").replaceAll(COMPUTED, "");
  write(
    output,
    code.replace(/^\/\/$/m, () => preludeOf(place, output, code)),
  );
}

/** What runs before the program. */
const START = `import { readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseEnv } from "node:util";

const dist = join(import.meta.dirname, "..");
const file = join(dist, "../.env");
const bytes = statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : Buffer.alloc(0);
const text = new TextDecoder({ 255: "utf-16le", 254: "utf-16be" }[bytes[0]]).decode(bytes);
for (const [name, value] of Object.entries(parseEnv(text))) process.env[name] ??= value;
if (process.argv[1] === join(dist, "main.mjs")) process.argv[1] = resolve(dist, ${quoted(home)}, "main.mjs");
`;

/**
 * Whatever the program has written into dist/ stays, unless the original is newer.
 * @type {(from: string, to: string) => boolean}
 */
const isNewer = (from, to) =>
  statSync(from).isDirectory() || !existsSync(to) || statSync(from).mtimeMs > statSync(to).mtimeMs;

rmSync(COMPILED, { recursive: true, force: true });
if (existsSync("local")) cpSync("local", "dist", { recursive: true, filter: isNewer });
if (existsSync("assets"))
  cpSync("assets", dirname(MAIN), {
    recursive: true,
    filter: (from, to) => isNewer(from, to) || existsSync(join("local", relative("dist", to))),
  });
for (const folder of folders.map((/** @type {string} */ path) => join("dist", path))) {
  const isPackages = basename(folder) === "node_modules";
  mkdirSync(isPackages ? dirname(folder) : folder, { recursive: true });
  if (!existsSync(folder)) symlinkSync(relative(dirname(folder), "node_modules"), folder, "junction");
}
write(join(COMPILED, "start.mjs"), START);
if (existsSync("loader.mjs")) cpSync("loader.mjs", join(COMPILED, "loader.mjs"));
for (const place of home ? ENTRIES.values() : []) {
  const atTop = resolve("dist", basename(place));
  write(atTop, `export * from ${quoted(urlTo(place, atTop))};\n`);
}

const needed = new Set(ENTRIES.keys());
for (const file of needed)
  await compile(file, needed).catch((error) => (error.errors ? process.exit(1) : Promise.reject(error)));
// A fault in a script matters only if the program loads it.
const possible = new Set(scripts.map((/** @type {string} */ path) => resolve(path)));
for (const file of possible) {
  const fail = async (/** @type {Error} */ { message }) =>
    write(await outputOf(file), `throw new SyntaxError(${quoted(message)});\n`);
  if (!needed.has(file)) await compile(file, possible).catch(fail);
}
rmSync(join(COMPILED, "_tsc"), { recursive: true, force: true });
