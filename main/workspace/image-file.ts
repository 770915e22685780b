import { stat } from "node:fs/promises";
import { extname } from "node:path";
import { FileError } from "../platform/file-error.ts";
import { readBytes } from "./diagram-file.ts";

const IMAGE_TYPES: Readonly<Record<string, string>> = {
  ".png": "png",
  ".jpg": "jpeg",
  ".jpeg": "jpeg",
  ".gif": "gif",
  ".webp": "webp",
  ".svg": "svg+xml",
  ".ico": "x-icon",
  ".bmp": "bmp",
};
const LARGEST_IMAGE = 16 * 1024 * 1024;

export async function imageAsDataUrl(path: string): Promise<string> {
  const type = IMAGE_TYPES[extname(path).toLowerCase()];
  if (!type) throw new FileError(`${path} is not an image of a kind that can be shown.`);
  if ((await stat(path)).size > LARGEST_IMAGE)
    throw new FileError(`${path} is larger than the limit of 16 MiB for an image.`);
  return `data:image/${type};base64,${(await readBytes(path)).toString("base64")}`;
}
