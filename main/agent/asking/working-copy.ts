import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { linkedCode } from "../../../common/diagram/linked-code.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { DiagramStore, EditError, isEmptyDiff } from "../../../common/diagram/store.ts";
import { pathsIn } from "../../../common/edit/file-paths.ts";
import { eachOperation, parseOperation } from "../../../common/edit/operations.ts";
import { readDiagram } from "../../../common/format/read.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { type Patch, patchOfDiff } from "../../../common/protocol/documents.ts";
import { Compiler } from "../../compiler/driver/compiler.ts";
import { applyAll } from "../../compiler/reuse/edit-file.ts";
import type { Answering } from "../../compiler/reuse/refactor.ts";
import { wholeDiagram } from "../../workspace/diagram-file.ts";

/** A path would have a file read for the model, or written at the next save, so only the user may give one. */
function refuseNewPaths(before: Diagram, after: Diagram): void {
  const pairs = [...after.shapes.values()].map((shape) => [before.shapes.get(shape.id), shape] as const);
  for (const [old, record] of [[before.settings, after.settings] as const, ...pairs]) {
    const known = old ? pathsIn(old) : [];
    const fresh = pathsIn(record).find(
      ({ field, path }) => !known.some((other) => other.field === field && other.path === path),
    );
    if (fresh) throw new EditError(`Only the user can set "${fresh.field}", which names a file.`);
  }
}

/** A diagram in memory that a model edits and checks. It writes no file, installs nothing and runs nothing. */
export class WorkingCopy {
  private readonly original: Diagram;
  private readonly compiler: Compiler;
  private store: DiagramStore;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(original: Diagram, path: string) {
    this.original = original;
    this.store = new DiagramStore(original);
    this.compiler = new Compiler(path);
  }

  /** As it would be saved, and then the code that its shapes keep in files. */
  get text(): string {
    const linked = [...linkedCode(this.store)].map(([file, code = ""]) => `\nThe linked file ${file}:\n${code}`);
    return writeDiagram(this.store) + linked.join("");
  }

  /** What has changed, if anything has. */
  get patch(): Patch | undefined {
    const diff = new DiagramStore(this.original).transact((store) => store.replaceWith(this.store));
    return isEmptyDiff(diff) ? undefined : patchOfDiff(diff);
  }

  /** Applies all of the operations or none, and checks the result. */
  edit(given: readonly unknown[]): Promise<readonly Diagnostic[]> {
    const lent: Answering = { ask: this.compiler.ask.bind(this.compiler), dispose: async () => undefined };
    return this.inTurn(async () => {
      const next = new DiagramStore(this.store);
      await applyAll(next, eachOperation(given, parseOperation), async () => {
        refuseNewPaths(this.original, next);
        return lent;
      });
      refuseNewPaths(this.original, next);
      wholeDiagram(readDiagram(writeDiagram(next)), "The edit would leave a file that cannot be opened");
      this.store = next;
      return (await this.compiler.check(next)).diagnostics;
    });
  }

  check(): Promise<readonly Diagnostic[]> {
    return this.inTurn(async () => (await this.compiler.check(this.store)).diagnostics);
  }

  dispose(): Promise<void> {
    return this.inTurn(() => this.compiler.dispose());
  }

  /** A model may make several calls at once. */
  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }
}
