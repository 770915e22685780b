import { lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Diagnostic, hasErrors } from "../../common/base/diagnostic.ts";
import { linkedFile } from "../../common/diagram/linked-code.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import { pathsIn } from "../../common/edit/file-paths.ts";
import type { Operation } from "../../common/edit/operation-schema.ts";
import type { ReadResult } from "../../common/format/read.ts";
import { Compiler } from "../compiler/driver/compiler.ts";
import { type EditedFile, editFile } from "../compiler/reuse/edit-file.ts";
import { describeFileError, FileError } from "../platform/file-error.ts";
import { isPrivateName } from "../platform/list-tree.ts";
import { isWithin, slashed } from "../platform/paths.ts";
import { loadDiagram, wholeDiagram } from "../workspace/diagram-file.ts";
import { withLinkedFiles } from "../workspace/linked-files.ts";
import { sourcePath } from "../workspace/source-path.ts";

/** Each holds a TypeScript process. */
const MOST_COMPILERS = 3;

/** A path with its links resolved, as far as it exists. */
function realPath(path: string): string {
  if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** The diagrams that an agent may reach: those in one folder and below it. */
export class AgentFolder {
  private readonly root: string;
  private readonly compilers = new Map<string, Compiler>();
  private edits: Promise<unknown> = Promise.resolve();

  constructor(root: string) {
    // The native form also settles letter case and short names, on macOS and Windows.
    this.root = realpathSync.native(root);
  }

  private confine(name: string, from: string, target = resolve(from, name)): string {
    const refusal = new FileError(`${name} is outside ${this.root}, the folder in which this server was started.`);
    let path: string;
    try {
      path = realPath(target);
    } catch (error) {
      throw new FileError(`Cannot reach ${name}: ${describeFileError(error)}.`);
    }
    if (!isWithin(this.root, path)) throw refusal;
    return path;
  }

  /** Refuses a shape or settings with a path that leads outside. Gives the diagrams that it takes assemblies from. */
  private confineFields(record: object, from: string): string[] {
    return pathsIn(record).flatMap(({ path: name, field }) => {
      // Braces and escapes could hide a way up from the comparison of paths.
      if (field === "files" && /[*?[{(].*\.\.|[{(,|]\//.test(name.replace(/\\?\[\.{3}/g, "").replaceAll("\\", "")))
        throw new FileError(`The pattern ${name} may lead outside ${this.root}.`);
      if (field === "source") return this.confine(name, from, sourcePath(from, name));
      const path = this.confine(field === "files" ? name.replace(/\\(.)/g, "$1") : name, from);
      if (field === "file" && slashed(this.root, path).split("/").some(isPrivateName))
        throw new FileError(`${name} is not a file that a shape may link through this server.`);
      return [];
    });
  }

  /** Any file or folder within reach. */
  placeOf(name: string): string {
    return this.confine(name, this.root);
  }

  pathOf(file: string): string {
    const path = this.confine(file, this.root);
    if (!/\.shapes$/i.test(path)) throw new FileError(`${file} is not a .shapes file.`);
    return path;
  }

  /** Reads a diagram, unless it or one that it takes an assembly from names a file outside the folder. */
  async load(file: string): Promise<ReadResult & { readonly path: string }> {
    const path = this.pathOf(file);
    const own = await loadDiagram(path);
    const paths = new Set([path]);
    for (const next of paths) {
      const { diagram } = next === path ? own : await loadDiagram(next);
      for (const record of diagram ? [diagram.settings, ...diagram.shapes.values()] : [])
        for (const source of this.confineFields(record, dirname(next))) paths.add(source);
    }
    return { ...own, path, diagram: own.diagram && (await withLinkedFiles(own.diagram, path)) };
  }

  async diagram(file: string): Promise<Diagram> {
    return wholeDiagram(await this.load(file), `${file} cannot be read`);
  }

  /** Edits take their turn, because an agent may send several at once. */
  edit(file: string, operations: readonly Operation[]): Promise<EditedFile> {
    const path = this.pathOf(file);
    for (const operation of operations) {
      if (operation.op === "add" || operation.op === "set" || operation.op === "settings")
        this.confineFields(operation, dirname(path));
    }
    const edited = this.edits.then(async () => {
      // An edit of a linked shape's code writes its file.
      const { diagram } = await loadDiagram(path);
      for (const operation of operations) {
        const linked = "id" in operation ? linkedFile(diagram?.shapes.get(operation.id ?? "")) : undefined;
        const isLeaving = operation.op === "remove" || ("file" in operation && operation.file !== linked);
        if (!isLeaving) this.confineFields({ file: linked }, dirname(path));
      }
      return editFile(path, operations, async () => {
        // A refactoring may read and rewrite any linked file, so all of them must be within the folder.
        await this.load(file);
        return new Compiler(path);
      });
    });
    this.edits = edited.catch(() => undefined);
    return edited;
  }

  async check(file: string): Promise<{ ok: boolean; diagnostics: Diagnostic[] }> {
    const { path, diagram, ...read } = await this.load(file);
    const diagnostics = [
      ...read.diagnostics,
      ...(diagram ? (await this.compilerOf(path).check(diagram)).diagnostics : []),
    ];
    return { ok: !hasErrors(diagnostics), diagnostics };
  }

  private compilerOf(path: string): Compiler {
    const compiler = this.compilers.get(path) ?? new Compiler(path);
    this.compilers.delete(path);
    this.compilers.set(path, compiler);
    for (const [oldest, unused] of [...this.compilers].slice(0, -MOST_COMPILERS)) {
      this.compilers.delete(oldest);
      void unused.dispose();
    }
    return compiler;
  }
}
