// One Python process, which answers one request at a time.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import type { Socket } from "node:net";
import { dirname, join } from "node:path";
import type { Thrown } from "../thrown.ts";
import { FOLDER_VARIABLE, findPython } from "./find.ts";
import { MODULES_PY, VALUES_PY, WORKER_PY } from "./sources.ts";
import type { Change } from "./values.ts";

export interface Reply {
  readonly value?: unknown;
  readonly changes?: readonly Change[];
  readonly thrown?: Thrown;
}

export class PythonCrashError extends Error {
  override readonly name = "PythonCrashError";
}

const IS_WINDOWS = process.platform === "win32";
/** How long a worker may take over its `atexit` functions. */
const LAST_WORDS_MS = 2000;

// It reads the rest from its input, because a command line is short on Windows. No file of the working folder may
// take the place of a standard module.
const BOOTSTRAP = `import sys
if sys.version_info < (3, 9): sys.exit("Python steps need Python 3.9 or later, and %s is older." % sys.executable)
sys.path[:] = [path for path in sys.path if path]
import json, types
folder, sources = json.loads(sys.stdin.buffer.readline())
for name, code in sources:
  module = sys.modules[name] = types.ModuleType(name)
  exec(compile(code, "<" + name + ">", "exec"), vars(module))
module.serve(folder)`;

export class Worker {
  /** The numbers of the steps whose modules it has loaded. */
  readonly loaded = new Set<number>();
  readonly ready: Promise<Reply>;
  private readonly child: ChildProcess;
  private readonly guard: ChildProcess | undefined;
  private waiting: { resolve(reply: Reply): void; reject(error: unknown): void } | undefined;
  private unread = "";
  private fault: Error | undefined;
  private readonly onEnd: (worker: Worker) => void;

  constructor(onEnd: (worker: Worker) => void) {
    this.onEnd = onEnd;
    const given = process.env[FOLDER_VARIABLE];
    const folder = given ?? dirname(process.argv[1] ?? join(process.cwd(), "x"));
    const { command } = findPython(given ? [given] : [folder, process.cwd()]);
    // In a group of its own, so that whatever it starts can be ended with it.
    const child = spawn(command, ["-c", BOOTSTRAP], {
      stdio: IS_WINDOWS ? ["pipe", "pipe", 2] : ["pipe", "pipe", 2, 1],
      detached: !IS_WINDOWS,
      windowsHide: true,
    });
    this.child = child;
    child.on("error", (error) => this.end(new PythonCrashError(`${command} did not start: ${error.message}.`)));
    child.on("exit", (status, signal) => {
      const how = signal ? `was ended by ${signal}` : `exited with status ${status}`;
      // What it printed last may not have been read yet.
      setImmediate(() => this.end(new PythonCrashError(`Python ${how}.`)));
    });
    child.stdin?.on("error", () => undefined);
    child.stdout?.on("data", (chunk: Buffer) => this.read(chunk.toString("latin1")));
    // The guard's input closes when this process dies, however it dies. On Windows, Node sees to that by itself.
    if (!IS_WINDOWS && child.pid !== undefined)
      this.guard = spawn("/bin/sh", ["-c", 'read _; kill -s KILL -- "-$0"', String(child.pid)], {
        stdio: ["pipe", "ignore", "ignore"],
        detached: true,
      }).on("error", () => undefined);
    this.guard?.unref();
    for (const pipe of [child.stdin, child.stdout, this.guard?.stdin]) (pipe as Socket | undefined)?.unref();
    const sources = Object.entries({ values: VALUES_PY, modules: MODULES_PY, worker: WORKER_PY });
    this.ready = this.ask(JSON.stringify([folder, sources.map(([name, code]) => [`shapewright_${name}`, code])]));
  }

  get hasEnded(): boolean {
    return this.fault !== undefined;
  }

  ask(request: string): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.fault) return reject(this.fault);
      this.waiting = { resolve, reject };
      this.child.stdin?.write(`${request}\n`);
    });
  }

  /** Whether it keeps the program alive. */
  hold(isNeeded: boolean): void {
    if (isNeeded) this.child.ref();
    else this.child.unref();
  }

  /** Lets it close its files and exit. */
  dismiss(): void {
    this.hold(true);
    this.child.stdin?.end();
    setTimeout(() => this.end(), LAST_WORDS_MS).unref();
  }

  /** Ends it at once, with all that it has started. */
  end(fault: Error = new PythonCrashError("Python was stopped.")): void {
    if (this.fault) return;
    this.fault = fault;
    const { pid, exitCode } = this.child;
    try {
      if (pid !== undefined && !IS_WINDOWS) process.kill(-pid, "SIGKILL");
      else if (pid !== undefined && exitCode === null) {
        const { SystemRoot = "C:\\Windows" } = process.env;
        spawnSync(join(SystemRoot, "System32", "taskkill.exe"), ["/pid", `${pid}`, "/t", "/f"], { windowsHide: true });
      }
    } catch {
      // It has gone already.
    }
    this.guard?.kill("SIGKILL");
    this.waiting?.reject(fault);
    this.onEnd(this);
  }

  private read(text: string): void {
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; start = end + 1, end = text.indexOf("\n", start)) {
      const line = this.unread + text.slice(start, end);
      this.unread = "";
      let message: Reply & { stream?: 1 | 2; bytes?: string };
      try {
        message = JSON.parse(line);
      } catch {
        // Python's own start-up files may print before the worker has taken the stream.
        message = { stream: 2, bytes: `${line}\n` };
      }
      if (!message.stream) this.waiting?.resolve(message);
      else (message.stream === 1 ? process.stdout : process.stderr).write(Buffer.from(message.bytes ?? "", "latin1"));
    }
    this.unread += text.slice(start);
  }
}
