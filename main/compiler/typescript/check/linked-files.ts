import { dirname } from "node:path";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { realPath } from "../../../platform/paths.ts";
import type { Plan } from "../../core/plan/types.ts";
import { type Architecture, readArchitecture } from "../linked/architecture.ts";
import { ImportScanner } from "../linked/file-imports.ts";
import type { SourceReader } from "../outside/reader.ts";
import { MemberChecker } from "./member-checker.ts";

/** What is known of a diagram's linked assemblies, from one check to the next. */
export class LinkedFiles {
  /** The members at the last check, and their folders, whose times tell of new files. */
  filesRead: readonly string[] = [];
  private readonly scanner = new ImportScanner();
  private readonly checker: MemberChecker;

  constructor(folder: string) {
    this.checker = new MemberChecker(folder);
  }

  read(plan: Plan, reader: SourceReader): Architecture {
    return readArchitecture(plan, this.scanner, reader);
  }

  /** Joins the findings about members to the diagram's, which also has some about those that it imports. */
  async check(plan: Plan, reader: SourceReader, others: readonly Diagnostic[]): Promise<Diagnostic[]> {
    const { members, diagnostics } = this.read(plan, reader);
    this.filesRead = [...members.keys()].flatMap((path) => [path, dirname(path)]);
    const types = await this.checker.check(members, reader, realPath(plan.root.folder));
    const said = new Set(others.map(({ message }) => message));
    const settings = reader.diagnostics.filter(({ message }) => !said.has(message));
    return [...others.filter(({ file }) => !file || !members.has(file.path)), ...settings, ...diagnostics, ...types];
  }

  close(): Promise<void> {
    return this.checker.close();
  }
}
