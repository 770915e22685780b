import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { messageOf, titleOf } from "../../../common/base/text.ts";
import { packetTypeOf } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { restore } from "../../../common/trace/restore.ts";
import { DialogButtons } from "../../controls/overlays/DialogButtons.tsx";
import { Modal } from "../../controls/overlays/Modal.tsx";
import { PacketField } from "../../controls/PacketField.tsx";
import type { Uses } from "../../state/services.ts";

interface Question {
  readonly workflow: Shape;
  readonly initial: string;
  readonly offersMain: boolean;
  /** For something other than running the workflow itself. */
  readonly wording?: { readonly verb: string; readonly title: string; readonly prompt?: string };
}

interface Answer {
  readonly text: string;
  readonly writesMain: boolean;
}

/** Why some text cannot be a packet, if it cannot. */
function faultOf(text: string): string | undefined {
  try {
    restore(JSON.parse(text));
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function PacketDialog({
  workflow,
  initial,
  offersMain,
  wording,
  close,
}: Question & { close(answer?: Answer): void }): JSX.Element {
  const { verb, title, prompt } = wording ?? { verb: "Run", title: titleOf(workflow) };
  const text = useSignal(initial);
  const fault = useSignal<string | undefined>(undefined);
  const submit = (writesMain = false): void => {
    fault.value = faultOf(text.value);
    if (fault.value === undefined) close({ text: text.value, writesMain });
  };
  const answers = [
    { title: verb, onClick: () => submit() },
    ...(offersMain ? [{ title: "Write main", onClick: () => submit(true) }] : []),
  ];
  return (
    <Modal label={wording ? `${verb} ${title}` : "Run workflow"} class="dialog packet-dialog" onCancel={() => close()}>
      <h2>
        {verb} {title}
      </h2>
      {offersMain && (
        <p>
          Nothing in the program calls this workflow. Run it now, or add a <code>main</code> that does.
        </p>
      )}
      <p>
        {prompt ?? (
          <>
            Its packet, of type <code>{packetTypeOf(workflow)}</code>, as JSON:
          </>
        )}
      </p>
      <PacketField text={text} fault={fault} submit={submit} />
      <DialogButtons answers={answers} onCancel={close} />
    </Modal>
  );
}

export function askForPacket(app: Uses<"overlays">, question: Question): Promise<Answer | undefined> {
  return app.overlays.dialog<Answer>((close) => <PacketDialog {...question} close={close} />);
}
