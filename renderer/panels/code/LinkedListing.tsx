import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { groupBy } from "../../../common/base/graph.ts";
import { plural, titleOf } from "../../../common/base/text.ts";
import { type Shape, shapeAtEnd } from "../../../common/diagram/model.ts";
import { isLinkedAssembly } from "../../../common/kinds/traits.ts";
import type { LinkedContents, MemberImport } from "../../../common/protocol/architecture.ts";
import { openMembers } from "../../actions/files/assembly-files.ts";
import { openPath } from "../../actions/files/folders.ts";
import { Empty } from "../../controls/Empty.tsx";
import { Icon, IconButton } from "../../controls/Icon.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { baseName } from "../../state/paths.ts";
import type { FileAccess, Uses } from "../../state/services.ts";

interface Line extends Row {
  readonly path: string;
  readonly place?: Pick<MemberImport, "line" | "column">;
}

/** The selected linked assembly, or the two at the ends of the selected arrow. */
export function linkedSelection({ shape, connector, store }: OpenDiagram): readonly [Shape, Shape?] | undefined {
  if (shape) return isLinkedAssembly(shape) ? [shape] : undefined;
  const [from, to] = connector ? [shapeAtEnd(store, connector.from), shapeAtEnd(store, connector.to)] : [];
  return from && to && isLinkedAssembly(from) && isLinkedAssembly(to) ? [from, to] : undefined;
}

function linesOf({ files, imports }: LinkedContents): Line[] {
  const byFile = groupBy(imports, ({ from }) => from.path);
  const shown = files.length > 0 ? files : [...byFile.values()].flatMap(([first]) => first?.from ?? []);
  const content = (icon: string, title: string, detail: string): JSX.Element => (
    <>
      <Icon name={icon} />
      <span class="row-title">{title}</span>
      <span class="row-detail">{detail}</span>
    </>
  );
  return shown.flatMap(({ path, name }) => [
    { path, level: 1, content: content("file", baseName(name), name.slice(0, -baseName(name).length - 1)) },
    ...(byFile.get(path) ?? []).map(({ to, line, column }) => ({
      path,
      place: { line, column },
      level: 2,
      content: content("arrow-small-right", to.name, `line ${line}`),
    })),
  ]);
}

/** The files of a linked assembly, or the imports behind an arrow. Choosing a row opens the file there. */
export function LinkedListing({ app, diagram }: { app: Uses<FileAccess>; diagram: OpenDiagram }): JSX.Element {
  const listing = useSignal<LinkedContents | undefined>(undefined);
  const current = useSignal(-1);
  useSignalEffect(() => {
    const [from, to] = (diagram.checked.value && linkedSelection(diagram)) ?? [];
    let isWanted = true;
    if (from)
      app.overlays.attempt(async () => {
        const found = await app.host.listLinked(diagram.id, from.id, to?.id);
        if (isWanted) [listing.value, current.value] = [found, -1];
      });
    return () => {
      isWanted = false;
    };
  });
  const [from, to] = linkedSelection(diagram) ?? [];
  const found = listing.value;
  const lines = found ? linesOf(found) : [];
  const open = (index: number): void => {
    const line = lines[index];
    if (line) app.overlays.attempt(() => openPath(app, line.path, line.place));
  };
  return (
    <div class="linked-listing">
      <div class="panel-bar">
        <Icon name={to ? "references" : "package"} />
        <strong class="row-title">{[from, to].flatMap((shape) => (shape ? titleOf(shape) : [])).join(" → ")}</strong>
        <span class="row-detail">
          {found && (to ? plural(found.imports.length, "import") : plural(found.files.length, "file"))}
        </span>
        {from && !to && (
          <IconButton
            icon="type-hierarchy-sub"
            title="Draw its files"
            onClick={() => app.overlays.attempt(() => openMembers(app, diagram, from))}
          />
        )}
      </div>
      {found && lines.length === 0 ? (
        <Empty icon="references">{to ? "No import goes along this arrow." : "No file matches its patterns."}</Empty>
      ) : (
        <RowList
          label={to ? "Imports" : "Files"}
          role="tree"
          count={lines.length}
          current={current.value}
          row={(index) => lines[index] ?? { content: null }}
          onMove={(index) => Object.assign(current, { value: index })}
          onChoose={open}
        />
      )}
    </div>
  );
}
