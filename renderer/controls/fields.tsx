import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { Icon } from "./Icon.tsx";

export function Field({
  label,
  id,
  button,
  children,
}: {
  label: string;
  id?: string;
  button?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class={button ? "field with-button" : "field"}>
      {id ? <label for={id}>{label}</label> : <span>{label}</span>}
      <div>{children}</div>
      {button}
    </div>
  );
}

interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly code?: boolean;
  readonly multiline?: boolean;
  readonly button?: ComponentChildren;
  /** Called at each keystroke, so nothing waits to be confirmed. It returns what is wrong with the text, if anything. */
  onInput(text: string): string | undefined;
}

export function TextField({
  label,
  value,
  placeholder,
  code,
  multiline,
  button,
  onInput,
}: TextFieldProps): JSX.Element {
  const id = useId();
  // What is typed stays as typed while the field has the focus, even where the stored value is spelt otherwise.
  const typing = useSignal<{ text: string; fault?: string } | undefined>(undefined);
  const fault = typing.value?.fault;
  const props = {
    id,
    placeholder,
    class: code ? "input code" : "input",
    value: typing.value?.text ?? value,
    spellcheck: false,
    autocomplete: "off",
    "aria-invalid": fault !== undefined,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }): void => {
      typing.value = { text: currentTarget.value, fault: onInput(currentTarget.value) };
    },
    onBlur: (): void => {
      typing.value = undefined;
    },
  };
  return (
    <Field label={label} id={id} button={button}>
      {multiline ? <textarea rows={1} {...props} /> : <input {...props} />}
      {fault && (
        <p class="fault" role="alert">
          {fault}
        </p>
      )}
    </Field>
  );
}

export function SwitchField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange(value: boolean): void;
}): JSX.Element {
  const id = useId();
  return (
    <Field label={label} id={id}>
      <button
        id={id}
        type="button"
        class="switch"
        role="switch"
        aria-checked={value}
        onClick={() => onChange(!value)}
      />
    </Field>
  );
}

export interface Choice<Value> {
  readonly value: Value;
  readonly title: string;
  /** Shown in place of the title. */
  readonly picture?: ComponentChildren;
}

interface ChoiceFieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly choices: readonly Choice<Value>[];
  readonly look?: "segments" | "swatches";
  readonly children?: ComponentChildren;
  onChange(value: Value): void;
}

export function ChoiceField<Value>({
  label,
  value,
  choices,
  look = "segments",
  children,
  onChange,
}: ChoiceFieldProps<Value>): JSX.Element {
  return (
    <Field label={label}>
      <fieldset class={look} aria-label={label}>
        {choices.map((choice) => (
          <button
            key={choice.title}
            type="button"
            title={choice.title}
            aria-label={choice.title}
            aria-pressed={choice.value === value}
            onClick={() => onChange(choice.value)}
          >
            {choice.picture ?? choice.title}
          </button>
        ))}
        {children}
      </fieldset>
    </Field>
  );
}

/** A value that is chosen from a list too long for buttons. */
export function PickField({ label, value, onClick }: { label: string; value: string; onClick(): void }): JSX.Element {
  const id = useId();
  return (
    <Field label={label} id={id}>
      <button id={id} type="button" class="input picker" onClick={onClick}>
        <span>{value}</span>
        <Icon name="chevron-down" />
      </button>
    </Field>
  );
}
