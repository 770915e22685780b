import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Question } from "../../../common/protocol/run.ts";
import type { Snapshot } from "../../../common/trace/snapshot.ts";
import { Icon } from "../../controls/Icon.tsx";
import type { ChatItem } from "../../state/talk/chat-items.ts";

const LONGEST_RESULT = 4000;

function textOf(value: Snapshot): string {
  return (typeof value === "string" ? value : JSON.stringify(value)).slice(0, LONGEST_RESULT);
}

function Item({ item }: { item: ChatItem }): JSX.Element {
  if (item.kind === "aside")
    return (
      <p class="answer muted">
        <strong>{item.step}:</strong> {item.text}
      </p>
    );
  if (item.kind !== "tool")
    return <p class={item.kind === "answer" ? "answer" : "thread-detail warning"}>{item.text}</p>;
  const { tool, input, output, failed, inner } = item;
  return (
    <div class="chat-call">
      <details>
        <summary>
          <Icon
            name={output === undefined ? "tools" : failed ? "close" : "check"}
            class={output === undefined ? "muted" : failed ? "error" : "succeeded"}
          />
          <strong>{tool}</strong>
          <span class="code muted">{textOf(input)}</span>
        </summary>
        <p class="code muted">{textOf(input)}</p>
        {output !== undefined && <p class={failed ? "code error" : "code"}>→ {textOf(output)}</p>}
      </details>
      <ChatItems items={inner} />
    </div>
  );
}

export function ChatItems({ items }: { items: readonly ChatItem[] }): JSX.Element {
  return (
    <>
      {items.map((item, index) => (
        <Item key={index} item={item} />
      ))}
    </>
  );
}

/** A confirmation or an approval step. It never takes the focus, so a key meant for a message answers nothing. */
export function QuestionCard(props: { question: Question; onAnswer(answer: boolean | string): void }): JSX.Element {
  const { step, message, tool, wants, choices = [] } = props.question;
  const typed = useSignal("");
  const button = (title: string, answer: boolean | string, look = ""): JSX.Element => (
    <button
      key={title}
      type="button"
      class={`button ${look}`}
      disabled={typeof answer === "string" && answer.trim() === ""}
      onClick={() => props.onAnswer(answer)}
    >
      {title}
    </button>
  );
  return (
    <section class="question-card" aria-label="Confirmation">
      <strong>{tool ? `Call ${tool.name}?` : step}</strong>
      {tool ? <p class="answer code">{JSON.stringify(tool.input, null, 2)}</p> : <p class="answer">{message}</p>}
      {wants === "text" && (
        <textarea
          class="input"
          aria-label="Your answer"
          onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
        />
      )}
      <div class="question-answers">
        {wants === "text" && button("Answer", typed.value, "primary")}
        {choices.map((choice) => button(choice, choice))}
        {!wants && button("Approve", true, "primary")}
        {button(wants ? "Decline" : "Reject", false)}
      </div>
    </section>
  );
}
