import { DialogButtons } from "./DialogButtons.tsx";
import { Modal } from "./Modal.tsx";
import type { Overlays } from "./overlays.ts";

export interface QuestionText<Answer extends string> {
  readonly title: string;
  readonly paragraphs: readonly string[];
  /** The first is the one that Enter gives. With none, the dialog only informs. */
  readonly answers: readonly Answer[];
  readonly cancel?: string;
}

export function ask<const Answer extends string>(
  { overlays }: { readonly overlays: Overlays },
  { title, paragraphs, answers, cancel }: QuestionText<Answer>,
): Promise<Answer | undefined> {
  return overlays.dialog<Answer>((close) => (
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
