import { openSync, readSync, writeSync } from "node:fs";
import { connect } from "node:net";
import { CHANNEL_VARIABLE, type Message, REPLIES } from "../../platform/watched-program.ts";

const address = process.env[CHANNEL_VARIABLE] ?? "";
// The processes that the program starts have no part in it.
delete process.env[CHANNEL_VARIABLE];

/** A connection that works without the event loop, which a program may never return to. */
function connectBlocking(): number {
  if (process.platform === "win32") return openSync(address, "r+");
  // A socket cannot be opened as a file, but a local one is connected by the time that `connect` returns.
  const socket = connect(address).pause().unref();
  socket.on("error", () => undefined);
  const { _handle: handle } = socket as unknown as { _handle: { fd: number; setBlocking(isOn: boolean): void } };
  handle.setBlocking(true);
  return handle.fd;
}

// Before the program runs, since it may replace `net` with a mock.
const descriptor = address ? connectBlocking() : undefined;

/** Sends a `Message`'s JSON at once, so that nothing is lost when the program pauses or dies. Gives the size. */
export function sendNow(json: string): number {
  const bytes = Buffer.from(`${json}\n`);
  try {
    for (let sent = 0; descriptor !== undefined && sent < bytes.length; ) sent += writeSync(descriptor, bytes, sent);
  } catch {
    // Nobody listens any more.
  }
  return bytes.length;
}

/** Blocks until Shapewright lets the program begin. Gives `false` if it has gone instead. */
export function awaitRelease(): boolean {
  sendNow(JSON.stringify({ type: "held" } satisfies Message));
  while (descriptor !== undefined) {
    try {
      return readSync(descriptor, Buffer.alloc(REPLIES.begin.length)) > 0;
    } catch (error) {
      // A signal, such as that of a resized terminal, cuts the wait short.
      if ((error as NodeJS.ErrnoException).code !== "EINTR") break;
    }
  }
  return false;
}

/** Asks on a connection of its own, which keeps the process alive. Gives "" if it is withdrawn or not answered. */
export function ask(question: Message, withdrawn: AbortSignal): Promise<string> {
  return new Promise((resolve) => {
    const socket = connect({ path: address, signal: withdrawn }).setEncoding("utf8");
    socket.on("error", () => undefined);
    let reply = "";
    socket.on("data", (text) => (reply += text));
    socket.once("end", () => resolve(reply)).once("close", () => resolve(""));
    socket.write(`${JSON.stringify(question)}\n`);
  });
}

/** Sends a message on a connection of its own, and passes on each line that comes back. */
export function subscribe(message: Message, onLine: (line: string) => void): void {
  const socket = connect(address).on("error", () => undefined);
  socket.write(`${JSON.stringify(message)}\n`);
  const { createInterface } = process.getBuiltinModule("node:readline");
  createInterface({ input: socket })
    .on("line", onLine)
    .on("error", () => undefined);
}
