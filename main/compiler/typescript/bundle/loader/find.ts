import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isFile, isInPackages, isWithin, realPath } from "../../../../platform/paths.ts";
import { compiledStem, type LoaderSettings, SETTINGS_FILE } from "./settings.ts";

/** This file runs as CommonJS, from the imports folder. */
export const importsFolder = __dirname;
const outputFolder = dirname(importsFolder);
const { compiler }: LoaderSettings = JSON.parse(readFileSync(join(importsFolder, SETTINGS_FILE), "utf8"));

const ENDINGS = [".tsx", ".ts", ".jsx", ".js", ".mts", ".mjs", ".cts", ".cjs", ".json"];
const NEEDS_COMPILING = /\.([cm]?ts|[jt]sx)$/;

function compiledOf(path: string): string | undefined {
  if (!compiler && !isWithin(outputFolder, path)) return undefined;
  const stem = join(importsFolder, compiledStem(compiler ? realPath(path) : relative(outputFolder, path)));
  return [`${stem}.mjs`, `${stem}.cjs`].find(isFile);
}

function compileNow(script: string, path: string): string | undefined {
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1", NODE_OPTIONS: "" };
  const { status, stderr } = spawnSync(process.execPath, [script, outputFolder, realPath(path)], {
    env,
    encoding: "utf8",
    windowsHide: true,
  });
  if (status !== 0) throw new Error(`Cannot compile ${path}.\n${stderr}`.trim());
  return compiledOf(path);
}

/** The file for Node to load in place of a path, whose ending may be left out or be `.js` for `.ts`. */
export function findModule(path: string): string | undefined {
  if (
    isInPackages(path) &&
    !NEEDS_COMPILING.test(path) &&
    (compiler || isInPackages(relative(outputFolder, path).replace(/^/, "/")))
  )
    return undefined;
  const candidates = [
    path,
    path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
    path.replace(/\.js$/, ".tsx"),
    ...ENDINGS.map((ending) => path + ending),
    ...ENDINGS.map((ending) => join(path, `index${ending}`)),
  ];
  for (const candidate of candidates) {
    const compiled = compiledOf(candidate);
    if (compiled) return compiled;
    if (!isFile(candidate)) continue;
    return compiler && NEEDS_COMPILING.test(candidate) ? compileNow(compiler, candidate) : candidate;
  }
  return undefined;
}
