import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { Icon } from "../../controls/Icon.tsx";

interface Props {
  readonly label: string;
  readonly placeholder: string;
  readonly draft: Signal<string>;
  readonly canSend: boolean;
  /** Present while there is something to stop. */
  readonly onStop?: () => void;
  onSend(text: string): void;
}

/** Where a message is typed. Enter sends it, and Shift+Enter starts a line. */
export function Composer({ label, placeholder, draft, canSend, onStop, onSend }: Props): JSX.Element {
  const isReady = canSend && !onStop && draft.value.trim() !== "";
  const send = (): void => {
    if (!isReady) return;
    const text = draft.value.trim();
    draft.value = "";
    onSend(text);
  };
  return (
    <div class="composer">
      <textarea
        class="input"
        rows={1}
        aria-label={label}
        placeholder={placeholder}
        data-main-control
        value={draft.value}
        onInput={({ currentTarget }) => (draft.value = currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
          event.preventDefault();
          send();
        }}
      />
      <button
        type="button"
        class={onStop ? "button stop" : "button primary"}
        title={onStop ? "Stop waiting" : "Send (Enter)"}
        aria-label={onStop ? "Stop waiting" : "Send"}
        disabled={!onStop && !isReady}
        onClick={onStop ?? send}
      >
        <Icon name={onStop ? "debug-stop" : "send"} />
      </button>
    </div>
  );
}
