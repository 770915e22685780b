import { posix, resolve } from "node:path";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { isWindowsDevice } from "../../../../common/base/file-names.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { labelOf, type Shape } from "../../../../common/diagram/model.ts";
import { holdsCode, kindOf, ownField } from "../../../../common/kinds/traits.ts";
import { error } from "../problems.ts";
import type { Asset, Plan } from "./types.ts";

function faultIn(path: string): string | undefined {
  if (/^(\/|[a-z]:|\.\.(\/|$))/i.test(path)) return "leaves the output folder";
  if (path === "." || path.endsWith("/")) return "names no file";
  const parts = path.split("/");
  if (/[\p{Cc}<>:"|?*]/u.test(path) || parts.some((part) => isWindowsDevice(part) || /[ .]$/.test(part))) {
    return "is not a file name that every system allows";
  }
  return parts.some((part) => Buffer.byteLength(part) > 255) ? "is too long" : undefined;
}

/** Remembers paths, and finds the one that a new path would overwrite or need as a folder. */
export class PathClaims<Owner> {
  private readonly files = new Map<string, Owner>();
  private readonly folders = new Map<string, Owner>();

  /** Returns the earlier owner, if there is a clash. */
  claim(path: string, owner: Owner): Owner | undefined {
    const key = path.normalize("NFC").toLowerCase();
    let rival = this.files.get(key) ?? this.folders.get(key);
    for (let folder = posix.dirname(key); folder !== "."; folder = posix.dirname(folder)) {
      rival ??= this.files.get(folder);
      this.folders.set(folder, owner);
    }
    this.files.set(key, owner);
    return rival;
  }
}

export function planAssets(
  shapes: readonly Shape[],
  folderOf: (shape: Shape) => string,
  diagnostics: Diagnostic[],
): Asset[] {
  const assets: Asset[] = [];
  const claims = new PathClaims<Shape>();
  for (const shape of shapes) {
    if (!kindOf(shape).writesFile?.(shape)) continue;
    const path = posix.normalize(labelOf(shape).replaceAll("\\", "/"));
    const rival = faultIn(path) ? undefined : claims.claim(path, shape);
    const fault = faultIn(path) ?? (rival && `clashes with the ${rival.kind} "${titleOf(rival)}"`);
    if (fault) {
      const help = "The label is the file's path beside the program, such as index.html or static/logo.png.";
      diagnostics.push(error("bad-path", `The ${shape.kind} "${titleOf(shape)}" ${fault}.`, { shape: shape.id, help }));
    } else {
      const folder = folderOf(shape);
      const src = holdsCode(shape) && !shape.code && ownField(shape, "src");
      const source = src ? resolve(folder, src) : undefined;
      assets.push({ shape, path, folder, source });
    }
  }
  return assets;
}

export function assetClashes(plan: Plan, modulePaths: Iterable<string>): Diagnostic[] {
  const claims = new PathClaims<string>();
  for (const path of modulePaths) claims.claim(path, path);
  return plan.assets.flatMap(({ path, shape }) => {
    const rival = claims.claim(path, path);
    const message = `The ${shape.kind} "${titleOf(shape)}" clashes with ${rival}, which the build writes.`;
    return rival ? [error("bad-path", message, { shape: shape.id, help: "Give it another label." })] : [];
  });
}
