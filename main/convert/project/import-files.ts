import { isUtf8 } from "node:buffer";
import { readdir } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { positionAt } from "../../../common/base/text.ts";
import { compareText } from "../../../common/diagram/model.ts";
import type { ShapeFields } from "../../../common/diagram/schema.ts";
import { warning } from "../../compiler/core/problems.ts";
import { SourceReader } from "../../compiler/typescript/outside/reader.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { describeFileError, FileError } from "../../platform/file-error.ts";
import { isFile, isWithin, slashed } from "../../platform/paths.ts";
import { readBytes } from "../../workspace/diagram-file.ts";
import { RECORD_FILE } from "./export-folder.ts";
import { ASSET_FOLDER, SOURCE_FOLDER } from "./export-layout.ts";
import { AMBIENT_FILE, BUILD_FILE, LOADER_FILE } from "./export-scaffold.ts";
import { findEntry, strangersTo } from "./import-entry.ts";

const GENERATED = ["dist", "coverage", "package-lock.json", "yarn.lock", "pnpm-lock.yaml"];
const SCAFFOLD = ["package.json", "tsconfig.json", BUILD_FILE, LOADER_FILE, AMBIENT_FILE];
const IMAGE = /^\.(png|jpeg|jpg|gif|webp|avif)$/i;
const MOST_BYTES_EMBEDDED = 1024 * 1024;

export interface Folder {
  readonly path: string;
  /** The folder whose files form the root program. */
  readonly home: string;
  /** Written by an export, so its code already expects one `import.meta.url` for the whole program. */
  readonly exported: boolean;
  /** The code of each file that becomes a code shape, by absolute path. */
  readonly sources: ReadonlyMap<string, string>;
  /** The source that the project starts, or else the one that it exports. */
  readonly entry?: string;
  /** Resolves imports as the project's tsconfigs say. */
  readonly reader: SourceReader;
  /** The other files, as file and image shapes. */
  readonly kept: readonly (ShapeFields & { readonly kind: string })[];
}

async function listFiles(root: string, folder: string, diagnostics: Diagnostic[]): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((cause: unknown) => {
    throw new FileError(`Cannot read ${folder}: ${describeFileError(cause)}.`);
  });
  const files: string[] = [];
  for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
    const path = join(folder, entry.name);
    const leave = (why: string): void =>
      void diagnostics.push(warning("left-out", `${slashed(root, path)} is not in the diagram: ${why}.`));
    if (["node_modules", ".git", RECORD_FILE].includes(entry.name)) continue;
    if (entry.name.startsWith(".")) leave("it is hidden, and may be private");
    else if (folder === root && GENERATED.includes(entry.name)) leave("a build or an install writes it");
    else if (entry.isDirectory()) files.push(...(await listFiles(root, path, diagnostics)));
    else if (entry.isFile()) files.push(path);
    else leave("it is a link or a special file");
  }
  return files;
}

/** Why a text file cannot be a code shape, if it cannot. */
function obstacle(path: string, text: string): string | undefined {
  if (/\.d\.[cm]?ts$/.test(path)) return "it is a declaration file";
  if (path.endsWith(".cts")) return "it is CommonJS";
  if (!/\.(m?ts|tsx)$/.test(path)) return "it is not TypeScript";
  if (/\.(test|test-d|spec|bench|config)\.(m?ts|tsx)$/.test(path))
    return "as a shape, a test or a configuration would run with the program";
  const { program, errors } = parseModule(text);
  const [fault] = errors;
  if (fault) return `line ${positionAt(text, fault.labels[0]?.start ?? 0).line} has a syntax error (${fault.message})`;
  return program.body.some(({ type }) => type === "TSExportAssignment") ? "it uses `export =`" : undefined;
}

function homeOf(root: string, paths: readonly string[]): string {
  const source = join(root, SOURCE_FOLDER);
  const startsAtRoot = ["main.ts", "index.ts"].some((name) => paths.includes(join(root, name)));
  if (!startsAtRoot && paths.some((path) => dirname(path) === source)) return source;
  let home = dirname(paths[0] ?? source);
  for (const path of paths) while (!isWithin(home, path)) home = dirname(home);
  return home;
}

/** Sorts a folder's files into code and the rest, and reports each that is not converted. */
export async function readFolder(root: string, diagramFolder: string, diagnostics: Diagnostic[]): Promise<Folder> {
  const exported = isFile(join(root, RECORD_FILE));
  const assets = join(root, ASSET_FOLDER);
  const sources = new Map<string, string>();
  const kept: Folder["kept"][number][] = [];
  for (const path of await listFiles(root, root, diagnostics)) {
    const name = slashed(root, path);
    if (exported && SCAFFOLD.includes(name)) {
      diagnostics.push(warning("left-out", `${name} is not in the diagram: an export writes it.`));
      continue;
    }
    const isAsset = exported && isWithin(assets, path);
    const label = isAsset ? slashed(assets, path) : name;
    const bytes = await readBytes(path);
    const isSmall = bytes.length <= MOST_BYTES_EMBEDDED;
    const text = isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
    const why = text === undefined ? "it is not UTF-8 text" : isAsset ? "it is an asset" : obstacle(path, text);
    const report = (how: string): void => void diagnostics.push(warning("not-converted", `${name} ${how}: ${why}.`));
    if (text !== undefined && !why) {
      sources.set(path, text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n"));
    } else if (text !== undefined && isSmall) {
      kept.push({ kind: "file", label, code: text });
      if (!isAsset) report("is kept as a file shape");
    } else if (isSmall && IMAGE.test(extname(path))) {
      const type = extname(path).slice(1).toLowerCase().replace("jpg", "jpeg");
      kept.push({ kind: "image", label, src: `data:image/${type};base64,${bytes.toString("base64")}` });
    } else {
      // An image shape is the one kind that a build copies byte for byte from another file.
      kept.push({ kind: "image", label, src: slashed(diagramFolder, path) });
      report("stays where it is, and an image shape points to it");
    }
  }
  if (sources.size === 0) {
    const hint = diagnostics.find(({ message }) => message.includes("syntax error"))?.message ?? "";
    throw new FileError(`Cannot import ${root}: it holds no TypeScript file that can be a shape. ${hint}`.trim());
  }
  const reader = new SourceReader();
  const entry = exported ? undefined : findEntry(root, [...sources.keys()], diagnostics);
  for (const path of entry ? strangersTo(entry, root, [...sources.keys()], reader) : []) {
    const label = slashed(root, path);
    kept.push({ kind: "file", label, code: sources.get(path) });
    sources.delete(path);
    diagnostics.push(warning("not-converted", `${label} is kept as a file shape: the program does not import it.`));
  }
  return { path: root, home: homeOf(root, [...sources.keys()]), exported, sources, entry, reader, kept };
}
