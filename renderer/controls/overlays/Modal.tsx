import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface ModalProps {
  readonly label: string;
  readonly class: string;
  readonly style?: Readonly<Record<string, string>>;
  /** A press outside cancels too. */
  readonly light?: boolean;
  readonly children: ComponentChildren;
  onCancel(): void;
}

/** The browser's own modal dialog, which holds the focus and gives it back. */
export function Modal({ label, class: look, style, light, children, onCancel }: ModalProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  const cancel = (event: Event): void => {
    event.preventDefault();
    onCancel();
  };
  return (
    <dialog
      ref={dialog}
      class={look}
      style={style}
      aria-label={label}
      onCancel={cancel}
      onPointerDown={(event) => light && event.target === dialog.current && cancel(event)}
    >
      {children}
    </dialog>
  );
}
