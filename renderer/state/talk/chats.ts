import { signal } from "@preact/signals";
import { listOf, messageOf, titleOf } from "../../../common/base/text.ts";
import type { PendingApproval } from "../../../common/protocol/run.ts";
import { exampleOf } from "../../../common/trace/example.ts";
import { TraceLog } from "../../../common/trace/log.ts";
import type { TracedRun } from "../../../common/trace/records.ts";
import { type Fields, isFields } from "../../../common/trace/snapshot.ts";
import type { Host } from "../connection.ts";
import type { Documents } from "../documents/documents.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import type { RunListener, Runner } from "../run/runner.ts";
import type { Dock } from "../view/dock.ts";
import { type ChatItem, itemsOf } from "./chat-items.ts";
import { carriedOver, messageFieldsOf, type Partner } from "./chat-packet.ts";

interface Needs {
  readonly host: Host;
  readonly runner: Runner;
  readonly dock: Dock;
  readonly documents: Documents;
}

export interface ChatTurn {
  readonly message: string;
  readonly items: readonly ChatItem[];
  readonly tokens: number;
  readonly isRunning: boolean;
  /** Why it gave no reply. The conversation goes on as if the message had not been sent. */
  readonly fault?: string;
}

function tokensIn(runs: readonly TracedRun[]): number {
  const records = runs.flatMap(({ steps }) => steps.flatMap(({ model }) => model ?? []));
  return records.reduce((sum, { inputTokens, outputTokens }) => sum + inputTokens + outputTokens, 0);
}

/** A conversation with one workflow. Each message is a Debug run, on the packet that the last one left. */
export class Chat {
  readonly turns = signal<readonly ChatTurn[]>([]);
  readonly draft = signal("");
  readonly question = signal<PendingApproval | undefined>(undefined);
  /** The field for the message, if the user has chosen one. */
  readonly chosenField = signal<string | undefined>(undefined);
  /** Absent until there has been a reply, or the user has filled it in. */
  private packet: Fields | undefined;
  /** What the user filled in before the first message, which a new conversation starts from too. */
  private opening: Fields | undefined;
  /** The trace of the latest message. A run that was stopped may go on reporting for a moment. */
  private followed: TraceLog | undefined;
  private readonly app: Needs;
  private readonly diagram: OpenDiagram;

  constructor(app: Needs, diagram: OpenDiagram) {
    this.app = app;
    this.diagram = diagram;
  }

  get isRunning(): boolean {
    return this.turns.value.at(-1)?.isRunning ?? false;
  }

  /** The next message's packet, and the fields that could take the message, the one that will first. */
  async prepare(partner: Partner): Promise<{ packet: Fields; fields: string[] }> {
    const schema = await this.app.host.packetSchema(this.diagram.id, partner.workflow.id);
    const blank = schema && exampleOf(schema);
    const isChosen = (field: string): number => Number(field === this.chosenField.value);
    return {
      packet: { ...(isFields(blank) && blank), ...this.packet },
      fields: messageFieldsOf(partner, schema).sort((a, b) => isChosen(b) - isChosen(a)),
    };
  }

  setPacket(packet: Fields): void {
    this.packet = packet;
    if (this.turns.value.every(({ fault }) => fault !== undefined)) this.opening = packet;
  }

  clear(): void {
    this.turns.value = [];
    this.packet = this.opening;
  }

  async send(partner: Partner, message: string): Promise<void> {
    const index = this.turns.value.length;
    this.turns.value = [...this.turns.value, { message, items: [], tokens: 0, isRunning: true }];
    try {
      const { packet, fields } = await this.prepare(partner);
      if (!this.turns.value[index]?.isRunning) return;
      const [field] = fields;
      if (field === undefined)
        throw new Error(`The packet of ${titleOf(partner.workflow)} needs a field of type string for the message.`);
      const call = { workflow: partner.workflow.id, packet: { ...packet, [field]: message } };
      await this.app.runner.start(this.diagram, { call, listener: this.listener(partner, packet, index) });
    } catch (error) {
      this.fail(index, messageOf(error));
    }
  }

  async stop(): Promise<void> {
    this.fail(this.turns.value.length - 1, "Stopped");
    await this.app.runner.stop();
  }

  answer(answer: boolean | string): void {
    const question = this.question.value;
    this.question.value = undefined;
    if (question) this.app.host.answerApproval(question.id, answer);
  }

  private listener(partner: Partner, sent: Fields, index: number): RunListener {
    const log = new TraceLog();
    const ownRun = (): TracedRun | undefined =>
      log.runs.findLast(({ shape, parent }) => shape === partner.workflow.id && !parent);
    const isCurrent = (): boolean => this.followed === log;
    this.followed = log;
    return {
      record: (events): void => {
        for (const event of events) log.add(event);
        const run = ownRun();
        if (run && isCurrent())
          this.change(index, { items: itemsOf(partner, log.runs, run), tokens: tokensIn(log.runs) });
      },
      ask: (approval): (() => void) | undefined => {
        // The panel shows the active diagram's conversation.
        if (this.app.documents.active.value !== this.diagram) return undefined;
        this.question.value = approval;
        this.app.dock.show("chat", false);
        return () => (this.question.value = undefined);
      },
      ended: (how): void => {
        const run = ownRun();
        if (!isCurrent()) return;
        if (run?.status !== "succeeded") {
          this.fail(index, run?.thrown && "message" in run.thrown ? run.thrown.message : how);
          return;
        }
        const { packet, lost } = carriedOver(partner, sent, run.output ?? null);
        this.packet = packet;
        const text = `The next message gets ${listOf(lost)} as this one did: a trace cannot hold what it became.`;
        const items = [
          ...itemsOf(partner, log.runs, run),
          ...(lost.length > 0 ? [{ kind: "note", text } as const] : []),
        ];
        this.change(index, { items, isRunning: false });
      },
    };
  }

  private fail(index: number, fault: string): void {
    this.followed = undefined;
    this.change(index, { isRunning: false, fault });
  }

  private change(index: number, fields: Partial<ChatTurn>): void {
    this.turns.value = this.turns.value.map((turn, at) => (at === index ? { ...turn, ...fields } : turn));
  }
}

/** The window's conversations, which last as long as their diagrams are open. */
export class Chats {
  /** The id of the workflow that was last chosen. */
  readonly chosen = signal<string | undefined>(undefined);
  private readonly byDiagram = new WeakMap<OpenDiagram, Map<string, Chat>>();
  private readonly app: Needs;

  constructor(app: Needs) {
    this.app = app;
  }

  with(diagram: OpenDiagram, { workflow }: Partner): Chat {
    const chats = this.byDiagram.get(diagram) ?? new Map<string, Chat>();
    const chat = chats.get(workflow.id) ?? new Chat(this.app, diagram);
    this.byDiagram.set(diagram, chats.set(workflow.id, chat));
    return chat;
  }
}
