import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { argumentText } from "../../../common/kinds/arguments.ts";
import { ExpressionInput } from "../../controls/ExpressionInput.tsx";
import { Icon } from "../../controls/Icon.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { FormContext, Slot } from "./context.ts";
import { alternativesOf, argumentFor, type Scalar, textIn, type Way } from "./ways.ts";

interface ControlProps {
  readonly id: string;
  readonly context: FormContext;
  readonly slot: Slot;
  readonly way: Way;
  readonly isFaulty: boolean;
}

/** Text that would be hard to see, or taken for another type, is shown in quotes. */
function choiceTitle(choice: Scalar): string {
  return typeof choice === "string" && !/^\s*$|^(true|false|null)$/.test(choice) ? choice : JSON.stringify(choice);
}

function NumberControl({ id, slot, isFaulty, placeholder }: ControlProps & { placeholder: string }): JSX.Element {
  const typing = useSignal<string | undefined>(undefined);
  const isNumber = Number.isFinite(Number(typing.value ?? 0));
  const onInput = (text: string): void => {
    typing.value = text;
    if (Number.isFinite(Number(text))) slot.onChange(text.trim() === "" ? undefined : Number(text));
  };
  return (
    <>
      <input
        id={id}
        class="input"
        inputMode="decimal"
        autocomplete="off"
        placeholder={placeholder}
        value={typing.value ?? String(slot.value ?? "")}
        aria-invalid={isFaulty || !isNumber}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
        onBlur={() => {
          typing.value = undefined;
        }}
      />
      {!isNumber && <p class="fault">Give a number.</p>}
    </>
  );
}

/** The control of a value that has no parts. */
export function ValueControl(props: ControlProps): JSX.Element {
  const { id, context, slot, way, isFaulty } = props;
  const { label, value, onChange } = slot;
  const hint = (noun: string): string => (slot.isRequired ? noun : `${noun}, optional`);
  switch (way.control) {
    case "text":
      return (
        <textarea
          id={id}
          rows={1}
          class="input"
          spellcheck={false}
          placeholder={value === undefined ? hint("text") : "empty text"}
          value={textIn(value) ?? ""}
          aria-invalid={isFaulty}
          onKeyDown={(event) =>
            event.key === "Enter" && !event.shiftKey && !event.isComposing && event.preventDefault()
          }
          onInput={({ currentTarget: { value: text } }) => onChange(text === "" ? undefined : argumentFor(text))}
        />
      );
    case "number":
      return <NumberControl {...props} placeholder={hint("number")} />;
    case "switch":
      return (
        <div class="argument-switch">
          <button
            id={id}
            type="button"
            class="switch"
            role="switch"
            aria-checked={value === true}
            onClick={() => onChange(value !== true)}
          />
          {value === undefined && <span class="muted">not set</span>}
        </div>
      );
    case "choice": {
      const choose = async (): Promise<void> => {
        const items = way.choices.map((choice) => ({ value: argumentFor(choice), title: choiceTitle(choice) }));
        const chosen = await pick(context.app, label, items);
        if (chosen) onChange(chosen.value);
      };
      const title = value === undefined ? undefined : choiceTitle(textIn(value) ?? (value as Scalar));
      return (
        <button id={id} type="button" class="input picker" data-faulty={isFaulty || undefined} onClick={choose}>
          <span class={title === undefined ? "muted" : undefined}>{title ?? hint("choice")}</span>
          <Icon name="chevron-down" />
        </button>
      );
    }
    default: {
      const types = alternativesOf(slot.schema).map(({ tsType, type = "any" }) => tsType ?? type);
      const type = slot.type ?? [...new Set(types)].join(" | ");
      return (
        <ExpressionInput
          id={id}
          value={value === undefined ? "" : argumentText(value)}
          placeholder={type.length > 60 ? `${type.slice(0, 59)}…` : type}
          isFaulty={isFaulty}
          complete={context.complete}
          onInput={(text) => onChange(text.trim() || undefined)}
        />
      );
    }
  }
}
