// Gives its compiled form to whoever names a source file while the program runs: a computed import(), a require(),
// a worker, or a package that loads migrations. The build copies this file to dist/_compiled/.
import { statSync } from "node:fs";
import Module from "node:module";
import { dirname, isAbsolute, join, relative, resolve as resolvePath, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import threads from "node:worker_threads";

const compiled = import.meta.dirname;
const dist = dirname(compiled);
const ENDINGS = [".tsx", ".ts", ".jsx", ".js", ".mts", ".mjs", ".cts", ".cjs"];

/** @param {string} path */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * A source's ending may be left out, or be `.js` for `.ts`.
 * @param {string} path
 */
function compiledOf(path) {
  if (!path.startsWith(dist + sep)) return undefined;
  const own = join(compiled, relative(dist, path));
  const sources = [own, own.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"), own.replace(/\.js$/, ".tsx")];
  for (const start of [own, join(own, "index")]) sources.push(...ENDINGS.map((ending) => start + ending));
  return sources.flatMap((source) => [`${source}.mjs`, `${source}.cjs`]).find(isFile);
}

/**
 * Node's hook for `import`.
 * @type {import("node:module").ResolveHook}
 */
export function resolve(specifier, context, next) {
  const isPath = /^(\.{0,2}\/|file:)/.test(specifier) && ![...context.conditions].includes("require");
  const parent = context.parentURL?.startsWith("file:") ? context.parentURL : import.meta.url;
  if (!isPath) return next(specifier, context);
  const url = new URL(specifier, parent);
  const given = fileURLToPath(url);
  // A relative name in a compiled file starts from where its source is.
  const path = isFile(given) ? given : given.replace(compiled + sep, () => dist + sep);
  const found = compiledOf(path) ?? (isFile(path) ? path : undefined);
  if (!found) return next(specifier, context);
  const importAttributes = found.endsWith(".json") ? { type: "json" } : context.importAttributes;
  return { url: pathToFileURL(found).href + url.search, importAttributes, shortCircuit: true };
}

if (!import.meta.url.endsWith("?hook")) {
  /** @type {typeof Module & { registerHooks?(hooks: object): void, _resolveFilename?(request: string, parent?: Module, ...rest: unknown[]): string }} */
  const internals = Module;
  if (internals.registerHooks) internals.registerHooks({ resolve });
  else Module.register(`${import.meta.url}?hook`);

  const resolveFilename = internals._resolveFilename;
  internals._resolveFilename = function (request, parent, ...rest) {
    const isPath = isAbsolute(request) || /^\.\.?([\\/]|$)/.test(request);
    const found = isPath && compiledOf(resolvePath(dirname(parent?.filename ?? ""), request));
    return resolveFilename?.call(this, found || request, parent, ...rest) ?? request;
  };

  // Forked processes and workers need all this too.
  const preload = `--import=${import.meta.url}`;
  if (!process.execArgv.includes(preload)) process.execArgv.push(preload);
  threads.Worker = class Worker extends threads.Worker {
    /** @param {string | URL} script @param {threads.WorkerOptions} [options] */
    constructor(script, options) {
      super(script, options?.eval ? options : { ...options, execArgv: [...(options?.execArgv ?? []), preload] });
    }
  };
  Module.syncBuiltinESMExports();
}
