import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { type Row, RowList } from "../../controls/RowList.tsx";
import type { Listed } from "../../state/toolbox/search.ts";
import { addItem, ItemIcon, pressItem, type ToolboxServices } from "./items.tsx";

interface ResultsProps {
  readonly app: ToolboxServices;
  readonly found: readonly Listed[];
  readonly current: Signal<number>;
}

/** What a search has found. The one under the pointer, or the keys, is described below them. */
export function Results({ app, found, current }: ResultsProps): JSX.Element {
  const moveTo = (index: number): void => {
    current.value = index;
  };
  const row = (index: number): Row => {
    const listed = found[index];
    if (!listed) return { content: null };
    const { item, section } = listed;
    return {
      onPointerDown: (event) => pressItem(app, event, item),
      onPointerMove: (event) => event.buttons === 0 && moveTo(index),
      content: (
        <>
          <ItemIcon item={item} />
          <span class="row-title">{item.name}</span> <span class="row-detail">{section.title}</span>
        </>
      ),
    };
  };
  const shown = found[current.value];
  return (
    <>
      <RowList
        label="Found in the toolbox"
        role="listbox"
        count={found.length}
        current={current.value}
        row={row}
        onMove={moveTo}
        onChoose={(_, event) => event instanceof KeyboardEvent && shown && addItem(app, shown.item)}
      />
      <div class="toolbox-about" aria-live="polite">
        <code>{(shown && "preset" in shown.item && shown.item.preset.use) || shown?.item.name}</code>
        <p title={shown?.item.description}>{shown?.item.description}</p>
      </div>
    </>
  );
}
