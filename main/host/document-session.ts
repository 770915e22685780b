import { mkdirSync, unwatchFile, watchFile } from "node:fs";
import { dirname, join } from "node:path";
import { safeFileName } from "../../common/base/file-names.ts";
import { DiagramStore } from "../../common/diagram/store.ts";
import { writeDiagram } from "../../common/format/write.ts";
import type { WindowEvents } from "../../common/protocol/api.ts";
import { applyPatch, type DocumentInfo, type Patch } from "../../common/protocol/documents.ts";
import type { Compiler } from "../compiler/driver/compiler.ts";
import { describeFileError } from "../platform/file-error.ts";
import type { RecoveryFolder } from "../workspace/recovery.ts";

const RECOVERY_MS = 200;
/** Polling one path survives what defeats file events: a checkout that replaces the file or its folder, and network drives. */
const WATCH_MS = 400;

export interface SessionContext {
  readonly home: string;
  readonly recovery: RecoveryFolder;
  readonly window: Pick<WindowEvents, "fileChanged" | "warn">;
}

/** The host's copy of a diagram that a window has open. */
export class DocumentSession {
  readonly store = new DiagramStore();
  private readonly id: string;
  private readonly context: SessionContext;
  private info: DocumentInfo = { name: "", unsaved: false };
  private compiling: Promise<Compiler> | undefined;
  /** Their temp folders stay until the diagram closes, because a program may be running from one. */
  private readonly retired: Promise<Compiler>[] = [];
  private carrying: Promise<void> | undefined;
  private recoveryTimer: NodeJS.Timeout | undefined;
  private recoveryFailed = false;
  private readonly onFileChange = (): void => this.context.window.fileChanged(this.id);

  constructor(id: string, context: SessionContext) {
    this.id = id;
    this.context = context;
  }

  /** A diagram that has never been saved is built as if it were in a scratch folder. */
  get path(): string {
    if (this.info.path !== undefined) return this.info.path;
    const folder = join(this.context.home, "scratch", safeFileName(this.info.name, "diagram"));
    mkdirSync(folder, { recursive: true });
    return join(folder, "diagram.shapes");
  }

  get folder(): string {
    return dirname(this.path);
  }

  /** Loaded on first use, so that the canvas need not wait for it. */
  compiler(): Promise<Compiler> {
    this.compiling ??= Promise.all([import("../compiler/driver/compiler.ts"), this.carrying]).then(
      ([{ Compiler }]) => new Compiler(this.path),
    );
    return this.compiling;
  }

  update(info: DocumentInfo, patch?: Patch): void {
    if (patch) applyPatch(this.store, patch);
    const before = this.info;
    const isMoving = info.path !== before.path && before.name !== "" && this.store.settings.dependencies !== undefined;
    if (isMoving && info.path !== undefined) this.carryPackages(this.path, info.path);
    this.info = info;
    if (info.path !== before.path) {
      if (before.path !== undefined) unwatchFile(before.path, this.onFileChange);
      if (info.path !== undefined) watchFile(info.path, { interval: WATCH_MS, persistent: false }, this.onFileChange);
      this.retireCompiler();
    }
    if (info.unsaved) {
      // Writing out a large diagram takes a while, so it is done less often.
      this.recoveryTimer ??= setTimeout(() => this.keepRecovery(true), RECOVERY_MS + this.store.shapes.size / 5);
    } else if (before.unsaved) {
      this.forgetEdits();
    }
  }

  forgetEdits(): void {
    clearTimeout(this.recoveryTimer);
    this.recoveryTimer = undefined;
    this.info = { ...this.info, unsaved: false };
    this.context.recovery.discard(this.id);
  }

  /** Unsaved edits stay on disk, to be offered at the next start. */
  async close(): Promise<void> {
    if (this.info.unsaved) this.keepRecovery(false);
    if (this.info.path !== undefined) unwatchFile(this.info.path, this.onFileChange);
    this.retireCompiler();
    await this.carrying;
    await Promise.all(this.retired.splice(0).map(async (compiler) => (await compiler).dispose()));
  }

  private carryPackages(from: string, to: string): void {
    // An install may still be under way.
    const idle = this.compiling?.then((compiler) => compiler.release()) ?? this.carrying;
    this.carrying = Promise.all([import("../workspace/packages/carry-packages.ts"), idle]).then(([{ carryPackages }]) =>
      carryPackages(from, to),
    );
  }

  private retireCompiler(): void {
    if (!this.compiling) return;
    void this.compiling.then((compiler) => compiler.release());
    this.retired.push(this.compiling);
    this.compiling = undefined;
  }

  /** Writes the unsaved edits down now, and says whether that worked. */
  keepRecovery(stillOpen: boolean): boolean {
    clearTimeout(this.recoveryTimer);
    this.recoveryTimer = undefined;
    const { name, path, revision } = this.info;
    try {
      this.context.recovery.keep(
        { id: this.id, name, path, revision, text: writeDiagram(this.store), time: Date.now() },
        stillOpen,
      );
      this.recoveryFailed = false;
    } catch (error) {
      if (!this.recoveryFailed)
        this.context.window.warn(`Unsaved edits of ${name} would not survive a crash: ${describeFileError(error)}.`);
      this.recoveryFailed = true;
    }
    return !this.recoveryFailed;
  }
}
