import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Point } from "../../../common/geometry/box.ts";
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

/** Items that take time to gather can be typed for meanwhile. */
type Items<Value> = readonly PickItem<Value>[] | Promise<readonly PickItem<Value>[]>;

export interface PickOptions<Value> {
  /** Items that are made from what has been typed. They follow those that match it. */
  fromText?(typed: string): readonly PickItem<Value>[];
  /** What is said while there is nothing to pick. */
  readonly empty?: string;
  /** A point in the window beside which the list opens. */
  readonly near?: Point;
}

function QuickPick<Value>({
  label,
  source,
  fromText,
  empty = "Nothing matches.",
  near,
  close,
}: PickOptions<Value> & {
  label: string;
  source: Items<Value>;
  close(item?: PickItem<Value>): void;
}): JSX.Element {
  const typed = useSignal("");
  const current = useSignal(0);
  const arrived = useSignal(source instanceof Promise ? undefined : source);
  const fault = useSignal("");
  useEffect(() => {
    if (!(source instanceof Promise)) return;
    source.then(
      (found) => {
        arrived.value = found;
      },
      (error: Error) => {
        fault.value = error.message;
      },
    );
  }, []);
  const items = arrived.value;
  const offered = (all: readonly PickItem<Value>[]): PickItem<Value>[] => {
    const text = typed.value.trim();
    return [...bestMatches(all, text), ...((text !== "" && fromText?.(text)) || [])];
  };
  const shown = useMemo(() => offered(items ?? []), [items, typed.value]);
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
    const chooseFrom = (all: readonly PickItem<Value>[]): void => choose(offered(all)[current.value]);
    if (next !== undefined) moveTo(next);
    else if (source instanceof Promise) source.then(chooseFrom, () => undefined);
    else chooseFrom(source);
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
    <Modal
      label={label}
      class={near ? "quick-pick near" : "quick-pick"}
      style={near && { "--x": `${near.x}px`, "--y": `${near.y}px` }}
      light
      onCancel={close}
    >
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
          <p class="muted">{items ? empty : fault.value || "Looking…"}</p>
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
  items: Items<Value>,
  options: PickOptions<Value> = {},
): Promise<PickItem<Value> | undefined> {
  return overlays.dialog<PickItem<Value>>((close) => (
    <QuickPick label={label} source={items} {...options} close={close} />
  ));
}
