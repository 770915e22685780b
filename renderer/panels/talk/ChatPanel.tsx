import type { JSX } from "preact";
import { plural, titleOf } from "../../../common/base/text.ts";
import { isFields } from "../../../common/trace/snapshot.ts";
import { askForPacket } from "../../actions/debug/PacketDialog.tsx";
import { Empty } from "../../controls/Empty.tsx";
import { Icon, IconButton } from "../../controls/Icon.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { Uses } from "../../state/services.ts";
import { type Partner, partnersIn } from "../../state/talk/chat-packet.ts";
import type { Chat, ChatTurn } from "../../state/talk/chats.ts";
import { ChatItems, QuestionCard } from "./ChatItems.tsx";
import { Composer } from "./Composer.tsx";
import { Thread, Working } from "./Thread.tsx";

type Needs = Uses<"documents" | "overlays" | "chats" | "debugging">;

function Turn({ turn: { message, items, tokens, isRunning, fault } }: { turn: ChatTurn }): JSX.Element {
  const isSilent = fault === undefined && items.length === 0;
  const details = [isSilent && "The workflow ended without an answer", tokens > 0 && plural(tokens, "token")];
  return (
    <>
      <p class="said">{message}</p>
      <ChatItems items={items} />
      {fault !== undefined && <p class="answer error">{fault}</p>}
      {!isRunning && details.some(Boolean) && <p class="thread-detail muted">{details.filter(Boolean).join(" · ")}</p>}
    </>
  );
}

async function choosePartner(app: Needs, partners: readonly Partner[]): Promise<void> {
  const items = partners.map(({ workflow }) => ({ value: workflow.id, title: titleOf(workflow), icon: "comment" }));
  app.chats.chosen.value = (await pick(app, "Chat with", items))?.value ?? app.chats.chosen.value;
}

async function chooseField(app: Needs, chat: Chat, partner: Partner): Promise<void> {
  const { fields } = await chat.prepare(partner);
  const items = fields.map((value, index) => ({
    value,
    title: `packet.${value}`,
    icon: "symbol-field",
    detail: index === 0 ? "takes the message" : undefined,
  }));
  chat.chosenField.value = (await pick(app, "The field for the message", items))?.value ?? chat.chosenField.value;
}

async function editPacket(app: Needs, chat: Chat, partner: Partner): Promise<void> {
  const { packet, fields } = await chat.prepare(partner);
  const { [fields[0] ?? ""]: _, ...others } = packet;
  const answer = await askForPacket(app, {
    workflow: partner.workflow,
    initial: JSON.stringify(others, null, 2),
    offersMain: false,
    wording: { verb: "Set", title: "the packet", prompt: "What goes with the next message, as JSON:" },
  });
  if (!answer) return;
  const edited = JSON.parse(answer.text);
  if (!isFields(edited)) throw new Error("A chat's packet must be an object, so it has been left as it was.");
  chat.setPacket(edited);
}

/** A conversation with a workflow that keeps a history. */
export function ChatPanel({ app }: { app: Needs }): JSX.Element {
  const diagram = app.documents.active.value;
  diagram?.version.value;
  const partners = diagram ? partnersIn(diagram.store) : [];
  const partner = partners.find(({ workflow }) => workflow.id === app.chats.chosen.value) ?? partners[0];
  if (!diagram || !partner)
    return (
      <Empty icon="comment-discussion">
        To talk to a workflow, give one of its model steps a field under History in. The sample support-agent has one.
      </Empty>
    );
  const chat = app.chats.with(diagram, partner);
  const [turns, question, title] = [chat.turns.value, chat.question.value, titleOf(partner.workflow)];
  const attempt = (work: () => Promise<void>) => (): void => void app.overlays.attempt(work);
  const { isRunning } = chat;
  return (
    <div class="talk">
      <div class="panel-bar">
        <Icon name="comment-discussion" />
        <strong class="row-title">{title}</strong>
        {partners.length > 1 && (
          <IconButton
            icon="chevron-down"
            title="Chat with another workflow"
            disabled={isRunning}
            onClick={attempt(() => choosePartner(app, partners))}
          />
        )}
        <IconButton
          icon="symbol-field"
          title="Choose the field for the message"
          onClick={attempt(() => chooseField(app, chat, partner))}
        />
        <IconButton
          icon="json"
          title="Edit the packet"
          disabled={isRunning}
          onClick={attempt(() => editPacket(app, chat, partner))}
        />
        <IconButton
          icon="clear-all"
          title="Start a new conversation"
          disabled={isRunning || turns.length === 0}
          onClick={() => chat.clear()}
        />
      </div>
      {turns.length === 0 ? (
        <Empty icon="comment-discussion">
          Each message runs {title}, with its real models and tools, and the canvas shows the path.
        </Empty>
      ) : (
        <Thread label="Conversation" turns={turns.length}>
          {turns.map((turn, index) => (
            <Turn key={index} turn={turn} />
          ))}
          {question && <QuestionCard key={question.id} question={question} onAnswer={(given) => chat.answer(given)} />}
          {isRunning && !question && (
            <Working>{app.debugging.pause.value ? "Paused in the debugger" : "Running…"}</Working>
          )}
        </Thread>
      )}
      <Composer
        label="Message"
        placeholder="Type a message"
        draft={chat.draft}
        canSend
        onSend={(text) => app.overlays.attempt(() => chat.send(partner, text))}
        onStop={isRunning ? attempt(() => chat.stop()) : undefined}
      />
    </div>
  );
}
