import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

const ROW = 24;
const SPARE_ROWS = 6;

export interface Row {
  readonly content: ComponentChildren;
  readonly selected?: boolean;
  /** For a tree: depth from 1, and whether it is open, if it can be. */
  readonly level?: number;
  readonly expanded?: boolean;
  /** With it, the row can be dragged. */
  onDragStart?(event: DragEvent): void;
  onContextMenu?(event: MouseEvent): void;
  onPointerDown?(event: PointerEvent): void;
  onPointerMove?(event: PointerEvent): void;
}

interface RowListProps {
  readonly label: string;
  readonly role: "listbox" | "tree";
  readonly count: number;
  readonly current: number;
  row(index: number): Row;
  onMove(index: number): void;
  onChoose(index: number, event: MouseEvent | KeyboardEvent): void;
  onKeyDown?(event: KeyboardEvent): void;
}

/** The row that a key leads to from `current`, if it is such a key. */
export function rowAfterKey(key: string, current: number, count: number): number | undefined {
  const step = new Map([
    ["ArrowDown", 1],
    ["ArrowUp", -1],
    ["PageDown", 10],
    ["PageUp", -10],
  ]).get(key);
  return step === undefined || count === 0 ? undefined : Math.max(0, Math.min(count - 1, current + step));
}

/** A list of any length, of which only the rows in view exist. The arrow keys move through it. */
export function RowList({ label, role, count, current, row, onMove, onChoose, onKeyDown }: RowListProps): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const id = useId();
  const top = useSignal(0);
  useLayoutEffect(() => {
    const element = list.current;
    if (!element || current < 0) return;
    element.scrollTop = Math.min(
      current * ROW,
      Math.max(element.scrollTop, (current + 1) * ROW - element.clientHeight),
    );
    top.value = element.scrollTop;
  }, [current]);
  const first = Math.max(0, Math.min(count - 1, Math.floor(top.value / ROW)) - SPARE_ROWS);
  const end = Math.min(count, first + Math.ceil(innerHeight / ROW) + 2 * SPARE_ROWS);
  const handleKey = (event: KeyboardEvent): void => {
    const next = event.key === "Home" ? 0 : event.key === "End" ? count - 1 : rowAfterKey(event.key, current, count);
    if (next !== undefined && count > 0) onMove(next);
    else if (event.key === "Enter" && current >= 0 && current < count) onChoose(current, event);
    else {
      onKeyDown?.(event);
      return;
    }
    event.preventDefault();
  };
  const rows = Array.from({ length: Math.max(0, end - first) }, (_, offset) => {
    const index = first + offset;
    const { content, selected = index === current, level, expanded, ...listeners } = row(index);
    const aria = {
      role: role === "tree" ? "treeitem" : "option",
      "aria-selected": selected,
      "aria-level": level,
      "aria-expanded": expanded,
    } as const;
    const style = { top: `${index * ROW}px`, paddingLeft: level ? `${level * 12 - 8}px` : undefined };
    return (
      <div
        key={index}
        id={`${id}-${index}`}
        class="row"
        style={style}
        {...aria}
        draggable={listeners.onDragStart && true}
        {...{ onClick: (event: MouseEvent) => onChoose(index, event), ...listeners }}
      >
        {content}
      </div>
    );
  });
  const behaviour = {
    role,
    tabIndex: 0,
    "aria-label": label,
    "aria-activedescendant": current >= first && current < end ? `${id}-${current}` : undefined,
    onKeyDown: handleKey,
    onScroll: (): void => {
      top.value = list.current?.scrollTop ?? 0;
    },
  };
  return (
    <div ref={list} class="row-list" style={{ "--height": `${count * ROW}px` }} {...behaviour}>
      {rows}
    </div>
  );
}
