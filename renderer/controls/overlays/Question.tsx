import type { App } from "../../state/app.ts";
import { DialogButtons } from "./DialogButtons.tsx";
import { Modal } from "./Modal.tsx";

export interface Wording<Answer extends string> {
  readonly title: string;
  readonly paragraphs: readonly string[];
  /** The first is the one that Enter gives. With none, the dialog only informs. */
  readonly answers: readonly Answer[];
  readonly cancel?: string;
}

export function ask<const Answer extends string>(
  app: App,
  { title, paragraphs, answers, cancel }: Wording<Answer>,
): Promise<Answer | undefined> {
  return app.overlays.dialog<Answer>((close) => (
    <Modal label={title} class="dialog" onCancel={close}>
      <h2>{title}</h2>
      {paragraphs.map((text) => (
        <p key={text}>{text}</p>
      ))}
      <DialogButtons
        answers={answers.map((answer) => ({ title: answer, onClick: () => close(answer) }))}
        cancel={cancel ?? (answers.length > 0 ? "Cancel" : "Close")}
        onCancel={close}
      />
    </Modal>
  ));
}
