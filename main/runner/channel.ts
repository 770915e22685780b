import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Firing, PendingApproval } from "../../common/protocol/run.ts";
import { createTempFolder, removeTempFolder } from "../platform/temp-folder.ts";
import {
  APPROVALS_VARIABLE,
  CHANNEL_VARIABLE,
  type Message,
  REPLIES,
  type Report,
} from "../platform/watched-program.ts";

/** A socket's whole path must fit in 104 bytes. */
const LONGEST_PARENT = 60;

export interface ChannelListeners {
  readonly onReport?: (report: Report) => void;
  /** The approval to show now, or `null` for none. They come one at a time, in the order in which they asked. */
  readonly onApproval?: (approval: PendingApproval | null) => void;
}

/** The private line from the preload in one program, apart from its standard streams. See `Message`. */
export class Channel {
  /** What the program needs in its environment. */
  readonly env: NodeJS.ProcessEnv;
  private readonly listeners: ChannelListeners;
  private readonly server = createServer((socket) => this.serve(socket));
  private readonly folder: string | undefined;
  private readonly address: string;
  private readonly waiting = new Map<number, { approval: PendingApproval; socket: Socket }>();
  private questions = 0;
  private held: Socket | undefined;
  private isReleased = false;
  private live: Socket | undefined;
  private readonly firings: Firing[] = [];

  constructor(listeners: ChannelListeners) {
    this.listeners = listeners;
    if (process.platform !== "win32")
      this.folder = createTempFolder(false, Buffer.byteLength(tmpdir()) > LONGEST_PARENT ? "/tmp" : tmpdir());
    this.address = this.folder ? join(this.folder, "io") : `\\\\.\\pipe\\shapewright-${randomUUID()}`;
    this.server.on("error", () => undefined).listen(this.address);
    if (!this.server.listening) throw new Error(`Shapewright cannot listen for the program at ${this.address}.`);
    this.env = { [CHANNEL_VARIABLE]: this.address, [APPROVALS_VARIABLE]: listeners.onApproval && "1" };
  }

  /** Lets a held program begin, now or as soon as it asks. */
  release(): void {
    this.isReleased = true;
    this.held?.write(REPLIES.begin);
    this.held = undefined;
  }

  answer(id: number, answer: boolean | string): void {
    this.waiting.get(id)?.socket.end(JSON.stringify(answer));
    this.forget(id);
  }

  /** Sends it now, or as soon as the program's triggers are live. */
  fire(firing: Firing): void {
    if (this.live) this.live.write(`${JSON.stringify(firing)}\n`);
    else this.firings.push(firing);
  }

  /** For when the program has ended. Settles once all that it sent has been passed on. */
  async close(): Promise<void> {
    // Connections are taken in order, so when this one is over, none of the program's still waits to be taken.
    await once(connect(this.address).end().resume(), "close").catch(() => undefined);
    await new Promise((resolve) => this.server.close(resolve));
    if (this.folder) removeTempFolder(this.folder);
  }

  private serve(socket: Socket): void {
    socket.on("error", () => undefined);
    const lines = createInterface({ input: socket }).on("error", () => undefined);
    lines.on("line", (line) => {
      try {
        this.receive(JSON.parse(line), socket);
      } catch (error) {
        // A program that is killed leaves half a line.
        if (!(error instanceof SyntaxError)) throw error;
      }
    });
  }

  private receive(message: Message, socket: Socket): void {
    if (message.type === "held") {
      this.held = socket;
      if (this.isReleased) this.release();
    } else if (message.type === "live") {
      this.live = socket;
      for (const firing of this.firings.splice(0)) this.fire(firing);
    } else if (message.type === "approval") {
      const id = ++this.questions;
      this.waiting.set(id, { approval: { id, ...message.question }, socket });
      socket.once("close", () => this.forget(id));
      this.showFirst();
    } else {
      this.listeners.onReport?.(message);
    }
  }

  private forget(id: number): void {
    if (this.waiting.delete(id)) this.showFirst();
  }

  private showFirst(): void {
    const [first] = this.waiting.values();
    this.listeners.onApproval?.(first?.approval ?? null);
  }
}
