import { readSync } from "node:fs";
import { createRequire } from "node:module";
import type { Socket } from "node:net";
import { constants } from "node:os";
import { StringDecoder } from "node:string_decoder";
import type { IPty } from "@lydell/node-pty";
import type { TerminalSize } from "../../../common/protocol/run.ts";
import { killTree } from "../../platform/process-tree.ts";
import type { Child, ChildRequest } from "./child.ts";

const END_OF_INPUT = "\x04";
/** These describe the terminal that Shapewright was started from. */
const OUTER_TERMINAL = new Set(["COLUMNS", "LINES", "TERMCAP", "TERM_PROGRAM_VERSION", "TMUX", "TMUX_PANE", "STY"]);
/** More than the system buffers, so that a process which escaped cannot keep the last read going. */
const MOST_UNREAD = 1024 * 1024;

/** What node-pty keeps to itself on Linux and macOS. That is why package.json names one exact version. */
interface UnixPty extends IPty {
  readonly fd: number;
  readonly _socket: Socket;
  readonly _writeStream: { readonly _writeQueue: unknown[] };
}

/** node-pty closes the terminal soon after the exit, read or not, which would lose a program's last words. */
function readToTheEnd(pty: UnixPty, onText: (text: string) => void): void {
  const { _socket: socket, _writeStream: input } = pty;
  const decoder = new StringDecoder("utf8");
  // As bytes, so that one decoder sees them all: the last read may start within a character.
  socket.setEncoding("latin1");
  pty.onData((bytes) => onText(decoder.write(Buffer.from(bytes, "latin1"))));
  const destroy = socket.destroy.bind(socket);
  socket.destroy = (error) => {
    if (socket.destroyed) return socket;
    // Input that still waits would go to whichever file gets this descriptor next.
    input._writeQueue.length = 0;
    while (socket.read() !== null);
    const buffer = Buffer.alloc(64 * 1024);
    try {
      for (let total = 0, size = 1; size > 0 && total < MOST_UNREAD; total += size) {
        size = readSync(pty.fd, buffer);
        onText(decoder.write(buffer.subarray(0, size)));
      }
    } catch {
      // A terminal with nothing left to read answers with an error.
    }
    return destroy(error);
  };
}

function terminalEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(([name, value]) => value !== undefined && !OUTER_TERMINAL.has(name));
  return { ...Object.fromEntries(kept), TERM: "xterm-256color", COLORTERM: "truecolor", TERM_PROGRAM: "Shapewright" };
}

function signalName(number: number): string {
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}

/** Starts a process on a pseudo-terminal. Throws where there is none to be had. */
export function startOnPty({ command, args, cwd, env, onOutput, onExit }: ChildRequest, size: TerminalSize): Child {
  // Loaded only now: it is native, so it may fail to, and most commands have no use for it.
  const { spawn }: typeof import("@lydell/node-pty") = createRequire(import.meta.url)("@lydell/node-pty");
  const pty = spawn(command, [...args], { cwd, env: terminalEnvironment(env), cols: size.columns, rows: size.rows });
  const onText = (text: string): void => onOutput({ stream: "stdout", text });
  const isWindows = process.platform === "win32";
  if (isWindows) pty.onData(onText);
  else readToTheEnd(pty as UnixPty, onText);
  let hasExited = false;
  const isOpen = (): boolean => !hasExited && (isWindows || !(pty as UnixPty)._socket.destroyed);
  return {
    // On Windows it is 0 until the console has connected.
    get pid(): number | undefined {
      return pty.pid || undefined;
    },
    closed: new Promise((resolve) => {
      pty.onExit(({ exitCode, signal }) => {
        hasExited = true;
        onExit();
        resolve(signal ? { code: null, signal: signalName(signal) } : { code: exitCode, signal: null });
      });
    }),
    write: (text) => isOpen() && pty.write(text ?? END_OF_INPUT),
    resize({ columns, rows }): void {
      try {
        if (isOpen()) pty.resize(columns, rows);
      } catch {
        // Windows refuses as soon as the process has ended, which is before it says so.
      }
    },
    setPaused: (isPaused) => (isPaused ? pty.pause() : pty.resume()),
    kill: () => (pty.pid ? killTree(pty.pid) : pty.kill()),
  };
}
