import type { PendingApproval } from "../../../common/protocol/run.ts";
import { DialogButtons } from "../../controls/overlays/DialogButtons.tsx";
import { Modal } from "../../controls/overlays/Modal.tsx";
import type { Overlays } from "../../controls/overlays/overlays.ts";
import type { Host } from "../connection.ts";

/** Shows an approval step's question until it is answered. Gives a way to withdraw it. */
export function askForApproval(
  app: { readonly host: Host; readonly overlays: Overlays },
  { id, step, message }: PendingApproval,
  stop: () => unknown,
): () => void {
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
          {message === step ? "The workflow is waiting for your answer." : message}
        </p>
        <DialogButtons
          answers={[
            { title: "Approve", onClick: () => answer(true) },
            { title: "Reject", onClick: () => answer(false) },
          ]}
          cancel="Stop the program"
          onCancel={() => app.overlays.attempt(stop)}
        />
      </Modal>
    );
  });
  return () => withdraw();
}
