import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseSync } from "oxc-parser";
import { packageOf } from "../../../../common/base/packages.ts";
import { positionAt } from "../../../../common/base/text.ts";
import { foldersUpFrom, isFile } from "../../../platform/paths.ts";
import { PackageSources } from "../../../workspace/entry-file.ts";
import { readJson } from "../../../workspace/packages/installed.ts";
import { readSource, type SourceReader } from "../outside/reader.ts";
import { isOutside } from "../outside/resolver.ts";
import { findSites, type Request } from "../outside/sites.ts";

/** One file's import of another, for values or for types. */
export interface FileImport {
  readonly from: string;
  readonly to: string;
  readonly specifier: string;
  readonly line: number;
  readonly column: number;
}

type Written = Pick<FileImport, "specifier" | "line" | "column"> & Pick<Request, "kind">;

function requestsIn(code: string, path: string): readonly Pick<Request, "value" | "start" | "kind">[] {
  if (/\b(require|import)\s*\(/.test(code)) return findSites(code, path).requests;
  // The parser's list of imports costs a fraction of its syntax tree.
  const { staticImports, staticExports } = parseSync(path, code, {
    lang: /\.[cm]?js$/.test(path) ? "jsx" : undefined,
  }).module;
  return [...staticImports, ...staticExports.flatMap(({ entries }) => entries)].flatMap(({ moduleRequest }) =>
    moduleRequest ? { value: moduleRequest.value, start: moduleRequest.start, kind: "import" as const } : [],
  );
}

function writtenIn(path: string): Written[] {
  const code = readSource(path);
  const requests = requestsIn(code, path).filter(({ value, kind }) => kind !== "resolve" && isOutside(value));
  return [...new Map(requests.map((request) => [request.start, request])).values()]
    .sort((a, b) => a.start - b.start)
    .map(({ value, start, kind }) => ({ specifier: value, kind, ...positionAt(code, start) }));
}

/** The packages that hold some files, by name. */
function packagesAround(files: ReadonlySet<string>): Map<string | undefined, PackageSources> {
  const folders = new Set([...new Set([...files].map((path) => dirname(path)))].flatMap(foldersUpFrom));
  const homes = [...folders].filter((folder) => isFile(join(folder, "package.json")));
  return new Map(
    homes.map((home) => [
      readJson<{ name: string }>(join(home, "package.json")).name ?? "",
      new PackageSources(home, files),
    ]),
  );
}

/** Finds the imports among a set of files, and reads again only those that have changed. It runs none of them. */
export class ImportScanner {
  private known = new Map<string, { readonly version: string; readonly written: readonly Written[] }>();

  among(files: ReadonlySet<string>, reader: SourceReader): FileImport[] {
    const earlier = this.known;
    this.known = new Map();
    const packages = packagesAround(files);
    return [...files].flatMap((from) => {
      const { ctimeMs, size } = statSync(from, { throwIfNoEntry: false }) ?? {};
      const version = `${ctimeMs} ${size}`;
      const old = earlier.get(from);
      const written = old?.version === version ? old.written : writtenIn(from);
      this.known.set(from, { version, written });
      const importer = { folder: dirname(from), tsconfig: reader.governing(from) };
      return written.flatMap(({ kind, ...place }) => {
        const { specifier } = place;
        const path = reader.resolver.resolve(specifier, importer, kind)?.path;
        const name = packageOf(specifier);
        // A package of the workspace may not be installed or built yet, and its import means its sources all the same.
        const to =
          path && files.has(path) ? path : name && packages.get(name)?.exported(`.${specifier.slice(name.length)}`);
        return to && to !== from ? { from, to, ...place } : [];
      });
    });
  }
}
