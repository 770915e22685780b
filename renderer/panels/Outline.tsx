import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { titleOf } from "../../common/base/text.ts";
import { ancestorsOf, isContainer } from "../../common/diagram/model.ts";
import { EDIT } from "../commands/menus/edit.ts";
import { Empty } from "../controls/Empty.tsx";
import { Icon, iconOfShape } from "../controls/Icon.tsx";
import { type Row, RowList } from "../controls/RowList.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";

function Tree({ app, diagram }: { app: Uses<"navigation" | "commands">; diagram: OpenDiagram }): JSX.Element {
  const folded = useSignal<ReadonlySet<string>>(new Set());
  const lines = useComputed(() => {
    diagram.outlineVersion.value;
    return diagram.outline.all(folded.value);
  });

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
  const last = diagram.selection.value.shapes.at(-1);
  const current = last === undefined ? -1 : lines.value.findIndex(({ shape }) => shape.id === last);
  const moveTo = (index: number): void => app.navigation.reveal(diagram, lines.value[index]?.shape.id ?? "");
  const onChoose = (index: number, event: MouseEvent | KeyboardEvent): void => {
    const { shape, expanded } = lines.value[index] ?? {};
    if (!shape) return;
    if (expanded !== undefined && event.target instanceof Element && event.target.closest(".twisty"))
      setFolded([shape.id], expanded);
    else if (event.ctrlKey || event.metaKey || event.shiftKey)
      diagram.select(selected.delete(shape.id) ? [...selected] : [...selected, shape.id]);
    else app.navigation.reveal(diagram, shape.id, event.detail === 1 ? undefined : {});
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { shape, expanded } = lines.value[current] ?? {};
    if (!shape) return;
    if (event.key === "Delete") app.commands.run(EDIT.delete);
    else if (event.key === "ArrowLeft" && !expanded && shape.in !== undefined) app.navigation.reveal(diagram, shape.in);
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
        <Icon
          name={iconOfShape(diagram.store, diagram.store.shapes.get(shape.id) ?? shape)}
          class={`kind-${isContainer(shape) ? shape.kind : "other"}`}
        />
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

export function Outline({ app }: { app: Uses<"documents" | "navigation" | "commands"> }): JSX.Element {
  const diagram = app.documents.active.value;
  return diagram ? (
    <Tree key={diagram.id} app={app} diagram={diagram} />
  ) : (
    <Empty icon="list-tree">Open a diagram to see its shapes.</Empty>
  );
}
