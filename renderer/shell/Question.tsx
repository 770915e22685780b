import { Modal } from "../controls/Modal.tsx";
import type { App } from "../state/app.ts";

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
      <div class="dialog-buttons">
        {answers.map((answer, index) => (
          <button
            key={answer}
            type="button"
            class={index === 0 ? "button primary" : "button"}
            onClick={() => close(answer)}
          >
            {answer}
          </button>
        ))}
        <button type="button" class="button" onClick={() => close()}>
          {cancel ?? (answers.length > 0 ? "Cancel" : "Close")}
        </button>
      </div>
    </Modal>
  ));
}
