import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { posix, resolve } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { titleOf } from "../../../common/base/text.ts";
import { holdsCode, ownField } from "../../../common/kinds/traits.ts";
import { describeFileError } from "../../platform/file-error.ts";
import { listTree } from "../../platform/list-tree.ts";
import { isFile } from "../../platform/paths.ts";
import type { Asset } from "./plan/types.ts";
import { error, warning } from "./problems.ts";

async function contentOf({ shape, folder }: Asset): Promise<string | Uint8Array> {
  const src = ownField(shape, "src");
  if (holdsCode(shape) || src === undefined) return shape.code ?? "";
  if (!src.startsWith("data:")) return readFile(resolve(folder, src));
  return new Uint8Array(await (await fetch(src)).arrayBuffer());
}

/** By path in the output folder. */
export interface Assets {
  readonly files: ReadonlyMap<string, string | Uint8Array>;
  /** The files and empty folders that file shapes ship, each with its path on the disk. */
  readonly shipped: ReadonlyMap<string, string>;
}

export async function withShippedBytes({ files, shipped }: Assets): Promise<Map<string, string | Uint8Array>> {
  const all = new Map(files);
  for (const [path, source] of shipped) if (isFile(source) && !all.has(path)) all.set(path, await readFile(source));
  return all;
}

function missingSource({ shape }: Asset): Diagnostic {
  const message = `The file shape "${titleOf(shape)}" ships ${ownField(shape, "src")}, but there is no such file or folder.`;
  return warning("missing-file", message, { shape: shape.id, help: "`src` is a path from the diagram's folder." });
}

export async function readAssets(assets: readonly Asset[], diagnostics: Diagnostic[]): Promise<Assets> {
  const files = new Map<string, string | Uint8Array>();
  const shipped = new Map<string, string>();
  for (const asset of assets) {
    try {
      const tree = asset.source === undefined ? undefined : listTree(asset.source);
      if (tree && !existsSync(asset.source ?? "")) diagnostics.push(missingSource(asset));
      for (const [way, source] of tree ?? []) shipped.set(posix.join(asset.path, way), source);
      if (!tree?.size) files.set(asset.path, await contentOf(asset));
    } catch (cause) {
      const src = ownField(asset.shape, "src") ?? "";
      const why = src.startsWith("data:") ? "its data: URL is malformed" : `${src}: ${describeFileError(cause)}`;
      diagnostics.push(
        error("bad-image", `Cannot read the ${asset.shape.kind} "${titleOf(asset.shape)}": ${why}.`, {
          shape: asset.shape.id,
        }),
      );
    }
  }
  return { files, shipped };
}
