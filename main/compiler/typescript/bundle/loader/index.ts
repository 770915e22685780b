// Copied into the builds that need it. It lets compiled code act as if it ran where it was written, and gives
// whoever asks for a source file its compiled form, so that each is evaluated once.
import Module, { createRequire } from "node:module";
import { dirname, isAbsolute, resolve as resolvePath } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isFile, realPath } from "../../../../platform/paths.ts";
import { findModule, importsFolder } from "./find.ts";
import type { Place } from "./settings.ts";

type Load = (specifier: string, options?: unknown) => Promise<unknown>;
type ResolveFilename = (request: string, parent?: { filename?: string | null }, ...rest: unknown[]) => string;

interface Context {
  readonly $sourceMeta: object;
  $sourceImport(load: Load): (specifier: unknown, options?: unknown) => Promise<unknown>;
  $sourceScript(script: unknown): unknown;
  readonly require: NodeJS.Require;
  readonly module: object;
  readonly exports: object;
}

const internals = Module as unknown as { _resolveFilename: ResolveFilename; registerHooks?(hooks: object): void };

function pathOf(specifier: string, folder: string | undefined): string | undefined {
  if (specifier.startsWith("file:")) return fileURLToPath(specifier);
  if (isAbsolute(specifier)) return specifier;
  return folder !== undefined && /^\.\.?([\\/]|$)/.test(specifier) ? resolvePath(folder, specifier) : undefined;
}

function queryOf(specifier: string): string {
  return specifier.startsWith("file:") ? new URL(specifier).search : "";
}

/** Node's hook for `import`. */
export function resolve(
  specifier: string,
  context: { parentURL?: string; conditions: Iterable<string> },
  next: (specifier: string, context: object) => unknown,
): unknown {
  const isImport = ![...context.conditions].includes("require");
  const url =
    /^(\.{0,2}\/|file:)/.test(specifier) && context.parentURL?.startsWith("file:")
      ? new URL(specifier, context.parentURL)
      : undefined;
  const path = isImport && url ? fileURLToPath(url) : undefined;
  const found = path && findModule(path);
  return found && found !== path
    ? { url: pathToFileURL(found).href + url?.search, shortCircuit: true }
    : next(specifier, context);
}

let [servesRequire, servesImport] = [false, false];

function serveRequire(): void {
  if (servesRequire) return;
  servesRequire = true;
  const original = internals._resolveFilename;
  internals._resolveFilename = function (this: unknown, request, parent, ...rest): string {
    const path = pathOf(request, parent?.filename ? dirname(parent.filename) : undefined);
    const found = path && findModule(path);
    return original.call(this, found?.startsWith(importsFolder) ? found : request, parent, ...rest);
  };
}

/** From now on, packages too can load the user's source files, as an ORM does its entities. */
export function serveSources(): void {
  serveRequire();
  if (servesImport) return;
  servesImport = true;
  if (internals.registerHooks) internals.registerHooks({ resolve });
  else Module.register(pathToFileURL(__filename));
}

/** What `import * as` gives of a CommonJS module. Its values are read when they are used, as some are lazy. */
export function namespaceOf(exports: Record<string, unknown>, main: unknown): object {
  const all = Object(exports);
  const own = Object.keys(all).map((name) => [name, { get: () => all[name], enumerable: true }]);
  return Object.create(all, { ...Object.fromEntries(own), default: { value: main, enumerable: true } });
}

/** Whether Node was started on this build, which may also be imported as a library. */
function isStarted(): boolean {
  return realPath(process.argv[1] ?? "") === resolvePath(importsFolder, "../main.mjs");
}

/** `resolvePackage` is the `import.meta.resolve` of a module in the output, and `own` a CommonJS file's `module`. */
export function contextFor(place: Place, resolvePackage?: (specifier: string) => string, own?: object): Context {
  serveRequire();
  const filename = resolvePath(importsFolder, place.file);
  const [folder, url] = [dirname(filename), pathToFileURL(filename).href];
  const find = (given: string): string | undefined => {
    const [alias, meaning] = Object.entries(place.aliases).find(([start]) => given.startsWith(start)) ?? [];
    const specifier = alias ? resolvePath(importsFolder, meaning + given.slice(alias.length)) : given;
    // File shapes lie in the output folder, and win over what is beside the diagram.
    const folders = place.isRoot === undefined ? [folder] : [dirname(importsFolder), folder];
    for (const from of folders) {
      const path = pathOf(specifier, from);
      const found = path && findModule(path);
      if (found) return found;
    }
    return pathOf(specifier, folder);
  };
  const native = createRequire(filename);
  const module = { exports: {}, filename };
  const isMain = place.isEntry === true && isStarted();
  if (isMain && isFile(filename)) process.argv[1] = filename;
  const load = (specifier: string): unknown =>
    native(
      Object.hasOwn(place.requires, specifier)
        ? resolvePath(importsFolder, place.requires[specifier] ?? "")
        : (find(specifier) ?? specifier),
    );
  return {
    $sourceMeta: {
      url,
      filename,
      dirname: folder,
      main: isMain,
      resolve: (specifier: string) =>
        pathOf(specifier, folder) ? new URL(specifier, url).href : resolvePackage?.(specifier),
    },
    $sourceImport: (importFromModule) => async (given, options) => {
      const path = find(String(given));
      if (path?.endsWith(".json")) return namespaceOf(native(path), native(path));
      return importFromModule(path ? pathToFileURL(path).href + queryOf(String(given)) : String(given), options);
    },
    $sourceScript: (script) => {
      const isNamed = (typeof script === "string" || script instanceof URL) && /\.[cm]?[jt]sx?$/.test(String(script));
      const path = isNamed ? (pathOf(String(script), process.cwd()) ?? resolvePath(String(script))) : undefined;
      const found = path && findModule(path);
      if (!found || found === path) return script;
      return script instanceof URL
        ? pathToFileURL(found)
        : String(script).startsWith("file:")
          ? pathToFileURL(found).href
          : found;
    },
    require: Object.assign(load, native, (place.isRoot || isMain) && { main: own ?? module }),
    module,
    exports: module.exports,
  };
}
