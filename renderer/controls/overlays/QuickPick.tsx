import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { bestMatches, withMatchesMarked } from "../fuzzy.ts";
import { Icon } from "../Icon.tsx";
import { type Row, RowList, rowAfterKey } from "../RowList.tsx";
import { Modal } from "./Modal.tsx";
import type { Overlays } from "./overlays.ts";

export interface PickItem<Value> {
  readonly value: Value;
  readonly title: string;
  readonly detail?: string;
  readonly icon?: string;
  readonly key?: string;
  readonly disabled?: boolean;
}

function QuickPick<Value>({
  label,
  items,
  close,
}: {
  label: string;
  items: readonly PickItem<Value>[];
  close(item?: PickItem<Value>): void;
}): JSX.Element {
  const typed = useSignal("");
  const current = useSignal(0);
  const shown = useMemo(() => bestMatches(items, typed.value), [items, typed.value]);
  const moveTo = (index: number): void => {
    current.value = index;
  };
  const choose = (item?: PickItem<Value>): void => {
    if (item && !item.disabled) close(item);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = rowAfterKey(event.key, current.value, shown.length);
    if (event.isComposing || (next === undefined && event.key !== "Enter")) return;
    event.preventDefault();
    if (next === undefined) choose(bestMatches(items, typed.value)[current.value]);
    else moveTo(next);
  };
  const row = (index: number): Row => {
    const { title = "", detail, icon = "blank", key, disabled } = shown[index] ?? {};
    const content = (
      <>
        <Icon name={icon} />
        <span class={disabled ? "row-title muted" : "row-title"}>
          {withMatchesMarked(title, typed.value, (text, index) => (
            <b key={index}>{text}</b>
          ))}
        </span>
        <span class="row-detail">{detail}</span>
        {key && <kbd>{key}</kbd>}
      </>
    );
    return { content };
  };
  const onInput = (text: string): void => {
    typed.value = text;
    moveTo(0);
  };
  return (
    <Modal label={label} class="quick-pick" light onCancel={close}>
      <div>
        <input
          class="input"
          aria-label={label}
          placeholder={label}
          spellcheck={false}
          onKeyDown={onKeyDown}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
        {shown.length === 0 ? (
          <p class="muted">Nothing matches.</p>
        ) : (
          <RowList
            label="Matches"
            role="listbox"
            count={shown.length}
            current={current.value}
            row={row}
            onMove={moveTo}
            onChoose={(index) => choose(shown[index])}
          />
        )}
      </div>
    </Modal>
  );
}

/** Lets the user pick one item by typing. The item is returned whole, so that `undefined` can be a value. */
export function pick<Value>(
  { overlays }: { readonly overlays: Overlays },
  label: string,
  items: readonly PickItem<Value>[],
): Promise<PickItem<Value> | undefined> {
  return overlays.dialog<PickItem<Value>>((close) => <QuickPick label={label} items={items} close={close} />);
}
