import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { PendingApproval, Question } from "../../../common/protocol/run.ts";
import { type DialogButton, DialogButtons } from "../../controls/overlays/DialogButtons.tsx";
import { Modal } from "../../controls/overlays/Modal.tsx";
import type { Overlays } from "../../controls/overlays/overlays.ts";
import type { Host } from "../connection.ts";

interface Props {
  readonly question: Question;
  onAnswer(answer: boolean | string): void;
  onStop(): void;
}

function ApprovalDialog({ question: { step, message, wants, choices, tool }, onAnswer, onStop }: Props): JSX.Element {
  const given = useSignal("");
  const yes: DialogButton = wants
    ? { title: "Answer", disabled: given.value.trim() === "", onClick: () => onAnswer(given.value) }
    : { title: "Approve", onClick: () => onAnswer(true) };
  const words = message === step ? "The workflow is waiting for your answer." : message;
  // The message takes the focus, so that a key which was meant for something else answers nothing.
  return (
    <Modal label={step} class="dialog" onCancel={() => onAnswer(false)}>
      <h2>{step}</h2>
      <p class="approval-message" tabIndex={-1} autofocus={wants !== "text"}>
        {tool ? `The model wants to call ${tool.name} with these arguments:` : words}
      </p>
      {tool && <pre class="approval-arguments">{JSON.stringify(tool.input, null, 2)}</pre>}
      {wants === "text" && (
        <textarea
          class="input approval-text"
          aria-label="Your answer"
          autofocus
          onInput={({ currentTarget }) => (given.value = currentTarget.value)}
        />
      )}
      {choices && (
        <div class="approval-choices" role="radiogroup" aria-label="Your answer">
          {choices.map((choice) => (
            <label key={choice}>
              <input type="radio" name="choice" onChange={() => (given.value = choice)} />
              {choice}
            </label>
          ))}
        </div>
      )}
      <DialogButtons
        answers={[yes, { title: wants ? "Decline" : "Reject", onClick: () => onAnswer(false) }]}
        cancel="Stop the program"
        onCancel={onStop}
      />
    </Modal>
  );
}

/** Shows a program's question until it is answered. Gives a way to withdraw it. */
export function askForApproval(
  app: { readonly host: Host; readonly overlays: Overlays },
  approval: PendingApproval,
  stop: () => unknown,
): () => void {
  let withdraw = (): void => undefined;
  void app.overlays.dialog<never>((close) => {
    withdraw = close;
    const onAnswer = (answer: boolean | string): void => {
      close();
      app.host.answerApproval(approval.id, answer);
    };
    const onStop = (): void => void app.overlays.attempt(stop);
    return <ApprovalDialog key={approval.id} question={approval} onAnswer={onAnswer} onStop={onStop} />;
  });
  return () => withdraw();
}
