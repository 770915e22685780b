// The types of a build. Each module gets a `.d.mts`, which leads into a folder of the declarations that it needs.
import { readFileSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import { parseSync } from "oxc-parser";
import type { Project } from "typescript/async";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { uniqueNamer } from "../../../../common/base/file-names.ts";
import { isFile, isInPackages, realPath } from "../../../platform/paths.ts";
import type { Plan } from "../../core/plan/types.ts";
import { warning } from "../../core/problems.ts";
import { AMBIENT_MODULE, ambientImport, withoutAmbientGlobals } from "../names/ambient-types.ts";
import type { SourceFile } from "../names/source-file.ts";
import type { SourceReader } from "../outside/reader.ts";
import { type Importer, isOutside, isPath } from "../outside/resolver.ts";
import { analyze } from "../syntax/analyze.ts";
import { applyEdits, replacing, type Specifier, specifiersIn, walk } from "../syntax/tree.ts";
import { IMPORTS_FOLDER } from "./loader/settings.ts";

export const TYPES_FOLDER = `${IMPORTS_FOLDER}/types`;
const AMBIENT_STEM = "_ambient";
export const AMBIENT_FILE = `${AMBIENT_STEM}.d.ts`;
const DECLARATION_FILE = /\.d\.[cm]?ts$/;

export interface Declarations {
  readonly files: ReadonlyMap<string, string>;
  readonly diagnostics: readonly Diagnostic[];
}

function declarationFileFor(path: string): string | undefined {
  const beside = path.replace(/\.([cm]?)js$/, ".d.$1ts");
  return [beside, `${path}.d.ts`, join(path, "index.d.ts")].find((it) => DECLARATION_FILE.test(it) && isFile(it));
}

/** What a declaration file imports, and what it adds to with `declare module`. */
function modulesNamedIn(text: string): Specifier[] {
  if (!/["']/.test(text)) return [];
  const { program } = parseSync("types.d.ts", text);
  const found = specifiersIn(program);
  walk(program, (node) => {
    if (node.type === "TSModuleDeclaration" && node.id.type === "Literal") found.push(node.id);
  });
  return found;
}

class Collector {
  readonly files = new Map<string, string>();
  readonly diagnostics: Diagnostic[] = [];
  /** The files that have been asked for and not yet written, by absolute path. */
  private pending: string[] = [];
  private readonly names = new Map<string, string>();
  private readonly nameFile = uniqueNamer([AMBIENT_STEM, "package"]);
  private readonly generated: ReadonlyMap<string, SourceFile>;
  private readonly reader: SourceReader;

  constructor(sources: readonly SourceFile[], tempFolder: string, reader: SourceReader) {
    this.generated = new Map(sources.map((file) => [join(tempFolder, file.path), file]));
    this.reader = reader;
  }

  /** The name by which a file's declarations are imported within the folder. */
  ask(path: string): string {
    const known = this.names.get(path);
    if (known) return known;
    const stem = this.nameFile(
      basename(path)
        .replace(/\..*/, "")
        .replace(/[^\p{L}\p{N}_-]+/gu, "-") || "file",
    );
    const name = stem + (/\.json$/.test(path) ? ".json" : /\.c[jt]s$/.test(path) ? ".cjs" : ".js");
    this.names.set(path, name);
    this.pending.push(path);
    return name;
  }

  /** A round at a time, each in one request, since what a file needs shows only in its declarations. */
  async collect(program: Project["program"]): Promise<void> {
    for (let round = this.pending.splice(0); round.length > 0; round = this.pending.splice(0)) {
      const isWritten = (path: string): boolean => DECLARATION_FILE.test(path) || path.endsWith(".json");
      const emitted = await this.emit(
        program,
        round.filter((path) => !isWritten(path)),
      );
      for (const path of round) this.add(path, isWritten(path) ? readFileSync(path, "utf8") : emitted.get(path));
    }
  }

  private async emit(program: Project["program"], paths: string[]): Promise<Map<string, string>> {
    const output = paths.length > 0 ? await program.getDeclarationEmit(paths) : undefined;
    return new Map(
      [...(output?.outputFiles.values() ?? [])].map(({ sourceFileName, text }) => [join(sourceFileName ?? ""), text]),
    );
  }

  private add(path: string, text: string | undefined): void {
    const name = `${TYPES_FOLDER}/${this.ask(path).replace(/\.(c?)js$/, ".d.$1ts")}`;
    const file = this.generated.get(path);
    if (text === undefined) this.leaveUntyped(name, path, file);
    else if (path.endsWith(".json")) this.files.set(name, text);
    else {
      const ambient = JSON.stringify(`./${AMBIENT_STEM}.js`);
      const linked = this.relinked(text, path, file);
      this.files.set(name, withoutAmbientGlobals(linked, ambient) + ambientImport(linked, ambient));
    }
  }

  private leaveUntyped(name: string, path: string, file: SourceFile | undefined): void {
    const exported = (file?.module?.facts ?? analyze(this.reader.ofFile(path).code)).exports;
    const lines = exported.map(
      ({ name }, index) =>
        `declare const v${index}: any;\ntype v${index}<A = any, B = any, C = any> = any;\nexport { v${index} as ${name} };\n`,
    );
    this.files.set(name, `${lines.join("")}export {};\n`);
    const message = `TypeScript cannot write down the types that ${file ? "this shape" : path} exports, so the build declares them as \`any\`.`;
    const help = "Give its exports type annotations.";
    this.diagnostics.push({
      ...warning("untyped-export", message, { shape: file?.module?.shape.id, help }),
      severity: "hint",
    });
  }

  private relinked(text: string, path: string, file: SourceFile | undefined): string {
    const importer = (): Importer =>
      file ? this.reader.importerOf(file.unit) : { folder: dirname(path), tsconfig: this.reader.governing(path) };
    const rename = (specifier: string): string => {
      const beside = resolve(dirname(path), specifier);
      const own = ["", ".ts", ".tsx"].map((ending) => beside + ending).find((other) => this.generated.has(other));
      if (own) return `./${this.ask(own)}`;
      const target = isOutside(specifier) ? this.fileMeant(specifier, importer(), beside) : undefined;
      if (target === undefined) return specifier;
      // TypeScript spells out the way to a package that the file did not import.
      if (isInPackages(target)) return isPath(specifier) ? specifier.replace(/.*node_modules\//, "") : specifier;
      return `./${this.ask(target)}`;
    };
    const plain = text.replace(/^(#!.*|\/\/\/ *<reference path=.*)$/gm, "");
    return applyEdits(
      plain,
      modulesNamedIn(plain).map((named) => replacing(named, JSON.stringify(rename(named.value)))),
    );
  }

  private fileMeant(specifier: string, importer: Importer, beside: string): string | undefined {
    const { resolver } = this.reader;
    const target =
      resolver.resolve(specifier, importer) ?? (isPath(specifier) ? resolver.resolve(beside, importer) : undefined);
    if (target?.kind === "package") return undefined;
    const places = isPath(specifier)
      ? [resolve(importer.folder, specifier)]
      : (importer.tsconfig?.aliases(specifier) ?? []);
    const declared = (target ? [target.path] : places).map(declarationFileFor).find(Boolean);
    return declared ? realPath(declared) : target?.path;
  }
}

export async function declarationsOf(
  plan: Plan,
  sources: readonly SourceFile[],
  tempFolder: string,
  program: Project["program"],
  reader: SourceReader,
): Promise<Declarations> {
  const collector = new Collector(sources, tempFolder, reader);
  const { files, diagnostics } = collector;
  const indexes = sources.filter(({ module, isRuntime }) => !module && !isRuntime);
  for (const { unit, path, text } of indexes) {
    const from = JSON.stringify(`./${TYPES_FOLDER}/${collector.ask(join(tempFolder, path))}`);
    const names = /^export \{ default \}/m.test(text) ? ["*", "{ default }"] : ["*"];
    files.set(`${unit.fileName}.d.mts`, names.map((what) => `export ${what} from ${from};\n`).join(""));
  }
  await collector.collect(program);
  files.set(`${TYPES_FOLDER}/${AMBIENT_FILE}`, AMBIENT_MODULE);
  files.set(`${TYPES_FOLDER}/package.json`, '{ "type": "module" }\n');
  // A diagram may ship declarations of its own.
  for (const { path } of plan.assets) files.delete(posix.normalize(path));
  return { files, diagnostics };
}
