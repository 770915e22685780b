import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { storedBox } from "../../common/diagram/geometry/placement.ts";
import { ancestorsOf, isContainer, type Shape } from "../../common/diagram/model.ts";
import type { DiagramStore } from "../../common/diagram/store.ts";
import { titleOf } from "../../common/text.ts";
import { execute } from "../commands/command.ts";
import { EDIT } from "../commands/edit.ts";
import { Empty } from "../controls/Empty.tsx";
import { Icon, iconOfKind } from "../controls/Icon.tsx";
import { type Row, RowList } from "../controls/RowList.tsx";
import type { App } from "../state/app.ts";
import type { OpenDiagram } from "../state/open-diagram.ts";

interface Line {
  readonly shape: Shape;
  readonly level: number;
  readonly expanded?: boolean;
}

/** In reading order on the canvas, with notes last. */
function byPlace(a: Shape, b: Shape): number {
  const [first, second] = [storedBox(a), storedBox(b)];
  return Number(a.kind === "note") - Number(b.kind === "note") || first.y - second.y || first.x - second.x;
}

function linesOf(
  store: DiagramStore,
  folded: ReadonlySet<string>,
  container?: string,
  level = 1,
  lines: Line[] = [],
): Line[] {
  for (const shape of store.membersOf(container).sort(byPlace)) {
    const expanded = isContainer(shape) && store.membersOf(shape.id).length > 0 ? !folded.has(shape.id) : undefined;
    lines.push({ shape, level, expanded });
    if (expanded) linesOf(store, folded, shape.id, level + 1, lines);
  }
  return lines;
}

function Tree({ app, diagram }: { app: App; diagram: OpenDiagram }): JSX.Element {
  const folded = useSignal<ReadonlySet<string>>(new Set());
  const lines = useComputed(() => {
    diagram.outlineVersion.value;
    return linesOf(diagram.store, folded.value);
  });
  const positions = useComputed(() => new Map(lines.value.map(({ shape }, index) => [shape.id, index])));
  const setFolded = (ids: readonly string[], fold: boolean): void => {
    folded.value = new Set(fold ? [...folded.peek(), ...ids] : [...folded.peek()].filter((id) => !ids.includes(id)));
  };
  useSignalEffect(() => {
    const shape = diagram.store.shapes.get(diagram.selection.value.shapes.at(-1) ?? "");
    const hiding = shape ? ancestorsOf(diagram.store, shape).filter(({ id }) => folded.peek().has(id)) : [];
    if (hiding.length > 0)
      setFolded(
        hiding.map(({ id }) => id),
        false,
      );
  });
  if (lines.value.length === 0) return <Empty icon="list-tree">Shapes are listed here as you add them.</Empty>;

  const selected = new Set(diagram.selection.value.shapes);
  const current = positions.value.get(diagram.selection.value.shapes.at(-1) ?? "") ?? -1;
  const moveTo = (index: number): void => app.reveal(diagram, lines.value[index]?.shape.id ?? "");
  const onChoose = (index: number, event: MouseEvent | KeyboardEvent): void => {
    const { shape, expanded } = lines.value[index] ?? {};
    if (!shape) return;
    if (expanded !== undefined && event.target instanceof Element && event.target.closest(".twisty"))
      setFolded([shape.id], expanded);
    else if (event.ctrlKey || event.metaKey || event.shiftKey)
      diagram.select(selected.delete(shape.id) ? [...selected] : [...selected, shape.id]);
    else app.reveal(diagram, shape.id, event.detail === 1 ? undefined : {});
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { shape, expanded } = lines.value[current] ?? {};
    if (!shape) return;
    if (event.key === "Delete") execute(app, EDIT.delete);
    else if (event.key === "ArrowLeft" && !expanded && shape.in !== undefined) app.reveal(diagram, shape.in);
    else if (event.key === "ArrowLeft" || event.key === "ArrowRight") setFolded([shape.id], event.key === "ArrowLeft");
  };
  const problems = diagram.diagnosticsByShape.value;
  const row = (index: number): Row => {
    const { shape, level, expanded } = lines.value[index] ?? {};
    if (!shape) return { content: null };
    const isFaulty = problems.get(shape.id)?.some(({ severity }) => severity === "error");
    const content = (
      <>
        <Icon name={expanded === undefined ? "blank" : expanded ? "chevron-down" : "chevron-right"} class="twisty" />
        <Icon name={iconOfKind(shape.kind)} class={`kind-${isContainer(shape) ? shape.kind : "other"}`} />
        <span class={isFaulty ? "row-title error" : "row-title"}>{titleOf(shape)}</span>
      </>
    );
    return { content, level, expanded, selected: selected.has(shape.id) };
  };
  return (
    <RowList
      label="Shapes"
      role="tree"
      count={lines.value.length}
      current={current}
      row={row}
      onMove={moveTo}
      onChoose={onChoose}
      onKeyDown={onKeyDown}
    />
  );
}

export function Outline({ app }: { app: App }): JSX.Element {
  const diagram = app.active.value;
  return diagram ? (
    <Tree key={diagram.id} app={app} diagram={diagram} />
  ) : (
    <Empty icon="list-tree">Open a diagram to see its shapes.</Empty>
  );
}
