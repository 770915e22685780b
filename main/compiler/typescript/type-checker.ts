import { statSync } from "node:fs";
import { join } from "node:path";
import { API, type Diagnostic, type Project, type Snapshot } from "typescript/async";
import type { FolderChanges } from "../temp-folder.ts";

export type TypeScriptDiagnostic = Diagnostic;

/** "Cannot find module" and its kin: a file or a package that appears later would cure them. */
const UNRESOLVED = new Set([2307, 2882, 7016]);

function modifiedAt(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.ctimeMs;
}

/** A live TypeScript process over the temp folder, which re-reads only what has changed. */
export class TypeChecker {
  private readonly folder: string;
  private readonly config: string;
  private api: API | undefined;
  private snapshot: Snapshot | undefined;
  /** The files beside the diagram and in packages that the program read, each with its time. */
  private outside = new Map<string, number | undefined>();
  private awaitsFiles = false;

  constructor(folder: string) {
    this.folder = folder;
    this.config = join(folder, "tsconfig.json");
  }

  get project(): Project {
    const project = this.snapshot?.getConfiguredProject(this.config);
    if (!project) throw new Error("TypeScript has not loaded the project.");
    return project;
  }

  /** Says whether files outside the folder have changed. */
  async update(changes: FolderChanges, forgetAll: boolean): Promise<boolean> {
    this.api ??= new API({ cwd: this.folder });
    const previous = this.snapshot;
    if (!previous) {
      this.snapshot = await this.api.createSnapshot({ openProjects: [this.config] });
      return false;
    }
    const changedOutside = forgetAll || [...this.outside].some(([path, time]) => modifiedAt(path) !== time);
    const invalidateAll = changedOutside || this.awaitsFiles;
    this.awaitsFiles = false;
    if (!invalidateAll && Object.values(changes).every(({ length }) => length === 0)) return false;
    this.snapshot = await previous.update({
      fileNotifications: invalidateAll ? { invalidateAll } : changes,
      ensurePrograms: true,
    });
    await previous.dispose();
    return changedOutside;
  }

  /** Syntax errors alone for a file that has them, and type errors for the others. */
  async diagnostics(importsOutside: boolean): Promise<TypeScriptDiagnostic[]> {
    const { program } = this.project;
    const [syntax, types, names] = await Promise.all([
      program.getSyntacticDiagnostics(),
      program.getSemanticDiagnostics(),
      importsOutside ? program.getSourceFileNames() : [],
    ]);
    this.outside = new Map(
      names.filter((name) => !join(name).startsWith(this.folder)).map((name) => [name, modifiedAt(name)]),
    );
    this.awaitsFiles = types.some(({ code }) => UNRESOLVED.has(code));
    const broken = new Set(syntax.map(({ fileName }) => fileName));
    return [...syntax, ...types.filter(({ fileName }) => !broken.has(fileName))];
  }

  /** Ends the process; the next update starts another. */
  async close(): Promise<void> {
    const { api } = this;
    [this.api, this.snapshot] = [undefined, undefined];
    await api?.close().catch(() => undefined);
  }
}
