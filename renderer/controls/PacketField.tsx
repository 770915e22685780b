import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

interface PacketFieldProps {
  readonly text: Signal<string>;
  readonly fault: Signal<string | undefined>;
  /** Called on Ctrl+Enter. */
  submit(): void;
}

export function PacketField({ text, fault, submit }: PacketFieldProps): JSX.Element {
  return (
    <>
      <textarea
        class="input code packet-field"
        aria-label="Packet as JSON"
        aria-invalid={fault.value !== undefined}
        spellcheck={false}
        value={text.value}
        onInput={({ currentTarget }) => {
          text.value = currentTarget.value;
          fault.value = undefined;
        }}
        onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit()}
      />
      {fault.value !== undefined && (
        <p class="fault" role="alert">
          {fault.value}
        </p>
      )}
    </>
  );
}
