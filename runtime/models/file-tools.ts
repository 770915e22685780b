// The standard steps that work on files, as tools that stay within one folder.
import { lstat, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { ToolSource } from "./ask.ts";
import { messageOf } from "./model.ts";
import { argumentsFor, type ToolDescription, toolOf } from "./tools.ts";

/** A path with its links resolved, as far as it exists. A link that leads nowhere throws, since writing would follow it. */
async function realPath(path: string): Promise<string> {
  if (await lstat(path).catch(() => undefined)) return realpath(path);
  return dirname(path) === path ? path : join(await realPath(dirname(path)), basename(path));
}

/** Where a path leads, unless that is out of `root`. */
async function within(root: string, path: string): Promise<string | undefined> {
  const real = await realPath(resolve(root, path)).catch(() => undefined);
  const way = real === undefined ? ".." : relative(root, real);
  return way.split(sep)[0] === ".." || isAbsolute(way) ? undefined : real;
}

/** Offers a function whose first argument is a path. The model never learns where the folder is. */
function confined(
  tool: ToolDescription,
  folder: string,
  call: (root: string, path: string, rest: unknown[]) => Promise<unknown>,
): ToolSource {
  const path = { type: "string", description: "A path within this tool's own folder, which is `.`." } as const;
  const properties = { ...tool.input.properties, [tool.parameters?.[0] ?? "path"]: path };
  return toolOf({ ...tool, input: { ...tool.input, properties } }, async (input) => {
    const [given, ...rest] = argumentsFor(tool, input);
    const root = await realPath(resolve(folder));
    const real = await within(root, String(given));
    if (real === undefined) throw new Error(`${given} is outside the folder that this tool may use.`);
    return call(root, real, rest).catch((error: unknown) => {
      throw new Error(messageOf(error).split(root).join("."));
    });
  });
}

export function fileTool(
  call: (...args: never) => Promise<unknown>,
  tool: ToolDescription,
  folder: string,
): ToolSource {
  return confined(tool, folder, (_, path, rest) => Reflect.apply(call, undefined, [path, ...rest]));
}

export function listingTool(
  list: (folder: string, pattern?: string) => Promise<string[]>,
  tool: ToolDescription,
  folder: string,
): ToolSource {
  return confined(tool, folder, async (root, path, [pattern = "*"]) => {
    if (/\.\.|^[\\/]|^\w:/.test(String(pattern))) throw new Error("The pattern leads out of the folder.");
    // Links and braces can still lead out, so each result is looked at.
    const found = await list(path, String(pattern));
    const places = await Promise.all(found.map((file) => within(root, file)));
    return found.filter((_, index) => places[index]).map((file) => relative(root, file).split(sep).join("/"));
  });
}
