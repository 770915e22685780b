import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Diagnostic } from "../../common/base/diagnostic.ts";
import { titleOf } from "../../common/base/text.ts";
import { describeFileError } from "../workspace/file-error.ts";
import type { Asset } from "./plan/types.ts";
import { error } from "./problems.ts";

async function contentOf({ shape, folder }: Asset): Promise<string | Uint8Array> {
  if (shape.kind === "file" || shape.src === undefined) return shape.code ?? "";
  if (!shape.src.startsWith("data:")) return readFile(resolve(folder, shape.src));
  return new Uint8Array(await (await fetch(shape.src)).arrayBuffer());
}

/** The content of each file and image shape, by its path in the output folder. */
export async function readAssets(
  assets: readonly Asset[],
  diagnostics: Diagnostic[],
): Promise<Map<string, string | Uint8Array>> {
  const files = new Map<string, string | Uint8Array>();
  for (const asset of assets) {
    try {
      files.set(asset.path, await contentOf(asset));
    } catch (cause) {
      const { src = "" } = asset.shape;
      const why = src.startsWith("data:") ? "its data: URL is malformed" : `${src}: ${describeFileError(cause)}`;
      diagnostics.push(
        error("bad-image", `Cannot read the image "${titleOf(asset.shape)}": ${why}.`, { shape: asset.shape.id }),
      );
    }
  }
  return files;
}
