import type { JSX } from "preact";

export interface DialogButton {
  readonly title: string;
  readonly disabled?: boolean;
  /** Without it, the button submits its form. */
  onClick?(): void;
}

interface DialogButtonsProps {
  /** The first stands out. */
  readonly answers: readonly DialogButton[];
  readonly cancel?: string;
  onCancel(): void;
}

/** The row that ends a dialog: its answers, then the way out. */
export function DialogButtons({ answers, cancel = "Cancel", onCancel }: DialogButtonsProps): JSX.Element {
  return (
    <div class="dialog-buttons">
      {answers.map(({ title, disabled, onClick }, index) => (
        <button
          key={index}
          type={onClick ? "button" : "submit"}
          class={index === 0 ? "button primary" : "button"}
          disabled={disabled}
          onClick={onClick}
        >
          {title}
        </button>
      ))}
      <button type="button" class="button" onClick={() => onCancel()}>
        {cancel}
      </button>
    </div>
  );
}
