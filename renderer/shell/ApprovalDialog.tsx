import type { PendingApproval } from "../../common/protocol/run.ts";
import { Modal } from "../controls/Modal.tsx";
import type { App } from "../state/app.ts";

/** Shows an approval step's question until it is answered. Gives a way to withdraw it. */
export function askForApproval(app: App, { id, step, message }: PendingApproval): () => void {
  let withdraw = (): void => undefined;
  void app.overlays.dialog<never>((close) => {
    withdraw = close;
    const answer = (approved: boolean): void => {
      close();
      app.host.answerApproval(id, approved);
    };
    // The message takes the focus, so that a key which was meant for something else answers nothing.
    return (
      <Modal label={step} class="dialog" onCancel={() => answer(false)}>
        <h2>{step}</h2>
        <p class="approval-message" tabIndex={-1} autofocus>
          {message}
        </p>
        <div class="dialog-buttons">
          <button type="button" class="button primary" onClick={() => answer(true)}>
            Approve
          </button>
          <button type="button" class="button" onClick={() => answer(false)}>
            Reject
          </button>
          <button type="button" class="button" onClick={() => app.attempt(() => app.runner.stop())}>
            Stop the program
          </button>
        </div>
      </Modal>
    );
  });
  return () => withdraw();
}
