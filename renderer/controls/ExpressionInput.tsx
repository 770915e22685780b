import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { rowAfterKey } from "./RowList.tsx";

const LAST_WORD = /[\p{ID_Continue}$]*$/u;
const MOST_OFFERS = 8;

interface ExpressionInputProps {
  readonly id: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly isFaulty: boolean;
  /** The names that can follow some text, which ends before a name. */
  complete(start: string): Promise<readonly string[]>;
  onInput(text: string): void;
}

/** A line of code, with completion. */
export function ExpressionInput({
  id,
  value,
  placeholder,
  isFaulty,
  complete,
  onInput,
}: ExpressionInputProps): JSX.Element {
  const [field, list] = [useRef<HTMLTextAreaElement>(null), useRef<HTMLDivElement>(null)];
  const typing = useSignal<string | undefined>(undefined);
  /** Where the name that is being typed starts, and what there is of it. */
  const spot = useSignal<{ start: string; word: string } | undefined>(undefined);
  const known = useSignal<{ start: string; names: readonly string[] } | undefined>(undefined);
  const current = useSignal(0);
  const { start, word = "" } = spot.value ?? {};
  const offers = (known.value && known.value.start === start ? known.value.names : [])
    .filter((name) => name !== word && name.toLowerCase().startsWith(word.toLowerCase()))
    .slice(0, MOST_OFFERS);
  // A name that is whole already is not to be replaced by a longer one at a press of Tab.
  const shown = known.value?.names.includes(word) ? [] : offers;
  useLayoutEffect(() => list.current?.scrollIntoView({ block: "nearest" }), [shown.length]);

  const suggest = async (before: string, isAsked: boolean): Promise<void> => {
    const last = LAST_WORD.exec(before)?.[0] ?? "";
    const head = before.slice(0, before.length - last.length);
    [spot.value, current.value] = [isAsked || last || head.endsWith(".") ? { start: head, word: last } : undefined, 0];
    if (!spot.value || known.value?.start === head) return;
    known.value = { start: head, names: [] };
    const names = await complete(head).catch(() => []);
    if (known.value?.start === head) known.value = { start: head, names };
  };
  const change = (text: string): void => {
    typing.value = text;
    onInput(text);
  };
  const accept = (name: string): void => {
    const from = start?.length ?? 0;
    field.current?.setRangeText(name, from, from + word.length, "end");
    spot.value = undefined;
    change(field.current?.value ?? "");
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const [next, name] = [rowAfterKey(event.key, current.value, shown.length), shown[current.value]];
    if (event.isComposing) return;
    if (event.code === "Space" && event.ctrlKey)
      void suggest(field.current?.value.slice(0, field.current.selectionStart) ?? "", true);
    else if (next !== undefined) current.value = next;
    else if (name !== undefined && (event.key === "Enter" || event.key === "Tab")) accept(name);
    else if (name !== undefined && event.key === "Escape") spot.value = undefined;
    else if (event.key !== "Enter") {
      if (/^(Arrow|Home|End)/.test(event.key)) spot.value = undefined;
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <div class="expression">
      <textarea
        ref={field}
        id={id}
        rows={1}
        class="input code"
        placeholder={placeholder}
        spellcheck={false}
        value={typing.value ?? value}
        aria-invalid={isFaulty}
        aria-autocomplete="list"
        aria-activedescendant={shown.length > 0 ? `${id}-${current.value}` : undefined}
        onInput={({ currentTarget }) => {
          change(currentTarget.value);
          void suggest(currentTarget.value.slice(0, currentTarget.selectionStart), false);
        }}
        onKeyDown={onKeyDown}
        onPointerDown={() => {
          spot.value = undefined;
        }}
        onBlur={() => {
          [typing.value, spot.value, known.value] = [undefined, undefined, undefined];
        }}
      />
      {shown.length > 0 && (
        <div ref={list} class="offers code" role="listbox" aria-label="Completions">
          {shown.map((name, index) => (
            <div
              key={name}
              id={`${id}-${index}`}
              role="option"
              tabIndex={-1}
              aria-selected={index === current.value}
              onMouseDown={(event) => [event.preventDefault(), accept(name)]}
            >
              {name}
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
