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

interface DialogProps {
  readonly workflow: Shape;
  readonly initial: string;
  close(text?: string): void;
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

function PacketDialog({ workflow, initial, close }: DialogProps): JSX.Element {
  const text = useSignal(initial);
  const fault = useSignal<string | undefined>(undefined);
  const submit = (): void => {
    fault.value = faultOf(text.value);
    if (fault.value === undefined) close(text.value);
  };
  return (
    <Modal label="Run workflow" class="dialog packet-dialog" onCancel={() => close()}>
      <h2>Run {titleOf(workflow)}</h2>
      <p>
        Its packet, of type <code>{packetTypeOf(workflow)}</code>, as JSON:
      </p>
      <PacketField text={text} fault={fault} submit={submit} />
      <DialogButtons answers={[{ title: "Run", onClick: submit }]} onCancel={close} />
    </Modal>
  );
}

export function askForPacket(app: Uses<"overlays">, workflow: Shape, initial: string): Promise<string | undefined> {
  return app.overlays.dialog<string>((close) => <PacketDialog workflow={workflow} initial={initial} close={close} />);
}
