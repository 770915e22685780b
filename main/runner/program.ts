import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { Exit, OutputChunk, PendingApproval } from "../../common/protocol/run.ts";
import type { Launch } from "../compiler/toolchain.ts";
import { OutputBuffer } from "./output-buffer.ts";
import { guardAgainstCrash, killGroup, killTree } from "./process-tree.ts";
import { readReports } from "./reports.ts";
import type { Report } from "./watching.ts";
import { APPROVALS_VARIABLE, type ApprovalAnswer, type ApprovalQuestion, HOLD_VARIABLE } from "./watching.ts";

/** How long output may still arrive after the exit, when a process that escaped holds the pipes open. */
const DRAIN_MS = 500;

const INSPECTOR_NOTICES =
  /^(Debugger (listening|ending) on ws:.*|For help, see: https:\/\/nodejs\.org.*|Debugger attached\.|Waiting for the debugger to disconnect\.{3})\r?\n/gm;

const running = new Set<Program>();
process.once("exit", () => {
  for (const program of running) program.stop();
});

/** A user's program, running for the app in a process group of its own. */
export class Program {
  readonly exited: Promise<Exit>;
  private readonly child: ChildProcessWithoutNullStreams;
  private stopped = false;
  private releaseGuard: (() => void) | undefined;

  constructor(
    launch: Launch,
    cwd: string,
    onOutput: (chunks: OutputChunk[]) => void,
    onReport?: (report: Report) => void,
    onApproval?: (approval: PendingApproval | null) => void,
  ) {
    const detached = process.platform !== "win32";
    const child = spawn(launch.command, launch.args, {
      cwd: launch.cwd ?? cwd,
      env: { ...process.env, ...launch.env, [APPROVALS_VARIABLE]: onApproval && "1" },
      detached,
      windowsHide: true,
      stdio: ["pipe", "pipe", "pipe", ...(onReport ? ["pipe" as const] : []), ...(onApproval ? ["ipc" as const] : [])],
    }) as ChildProcessWithoutNullStreams;
    if (onReport) void readReports(child, onReport);
    // The program's own code may send messages too.
    child.on(
      "message",
      (message: Partial<ApprovalQuestion> | null) => message?.approval !== undefined && onApproval?.(message.approval),
    );
    this.child = child;
    running.add(this);
    const output = new OutputBuffer(onOutput);
    child.stdout.setEncoding("utf8").on("data", (text: string) => output.add("stdout", text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      const own = onReport ? text.replace(INSPECTOR_NOTICES, "") : text;
      if (own) output.add("stderr", own);
    });
    child.stdin.on("error", () => undefined);
    child.on("error", (error) => output.add("stderr", `Could not start the program: ${error.message}\n`));

    const { pid } = child;
    // A held program ends by itself when its input closes.
    if (!launch.env?.[HOLD_VARIABLE]) this.guard();
    child.once("exit", () => {
      running.delete(this);
      if (pid !== undefined) killGroup(pid);
      this.releaseGuard?.();
      setTimeout(() => {
        for (const stream of child.stdio) stream?.destroy();
      }, DRAIN_MS).unref();
    });
    this.exited = new Promise((resolve) => {
      child.once("close", (code, signal) => {
        running.delete(this);
        output.flush();
        resolve({ code, signal, stopped: this.stopped });
      });
    });
  }

  /** Lets a program from a held launch begin. */
  begin(): void {
    this.write("\n");
    this.guard();
  }

  private guard(): void {
    if (running.has(this) && this.child.pid !== undefined) this.releaseGuard = guardAgainstCrash(this.child.pid);
  }

  /** Sends keyboard input; `null` ends it. */
  write(text: string | null): void {
    if (text === null) this.child.stdin.end();
    else this.child.stdin.write(text);
  }

  answer(answer: ApprovalAnswer): void {
    if (this.child.connected) this.child.send(answer, () => undefined);
  }

  stop(): void {
    if (!running.has(this) || this.child.pid === undefined) return;
    this.stopped = true;
    killTree(this.child.pid);
  }
}
