import { WebSocket } from "ws";

interface Message {
  readonly id?: number;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
  readonly method?: string;
  readonly params?: unknown;
}

/** Speaks the Chrome DevTools Protocol with one Node process. */
export class InspectorSocket {
  private readonly socket: WebSocket;
  private readonly opened: Promise<unknown>;
  private readonly waiting = new Map<number, (answer: Message) => void>();
  private calls = 0;

  constructor(url: string, onEvent: (method: string, params: unknown) => void) {
    this.socket = new WebSocket(url, { perMessageDeflate: false });
    this.opened = new Promise((resolve) => this.socket.once("open", resolve).once("close", resolve));
    // A close follows every error.
    this.socket.on("error", () => undefined);
    this.socket.on("message", (data) => {
      const message: Message = JSON.parse(String(data));
      if (message.method) onEvent(message.method, message.params);
      else this.waiting.get(message.id ?? 0)?.(message);
    });
    this.socket.on("close", () => {
      for (const answer of this.waiting.values()) answer({ error: { message: "The program has ended." } });
    });
  }

  get isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  async call<Result = unknown>(method: string, params: object = {}): Promise<Result> {
    await this.opened;
    if (!this.isOpen) throw new Error("The program has ended.");
    const id = ++this.calls;
    this.socket.send(JSON.stringify({ id, method, params }));
    const { result, error } = await new Promise<Message>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    if (error) throw new Error(error.message);
    return result as Result;
  }

  close(): void {
    this.socket.terminate();
  }
}
