import { useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import type { GitMark } from "../../../common/protocol/folder.ts";
import { newFile, openPath } from "../../actions/files/folders.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { FOLDER } from "../../commands/menus/folder.ts";
import { Empty } from "../../controls/Empty.tsx";
import { Icon, IconButton } from "../../controls/Icon.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import { startFileDrag } from "../../state/folder/file-drag.ts";
import { iconOfFile } from "../../state/folder/file-icons.ts";
import { foldersAbove, type TreeRow } from "../../state/folder/tree.ts";
import { baseName } from "../../state/paths.ts";
import type { FileAccess, Uses } from "../../state/services.ts";

const LETTERS: Readonly<Record<GitMark, string>> = {
  modified: "M",
  added: "A",
  untracked: "U",
  deleted: "D",
  conflict: "!",
  ignored: "",
};

function Entry({ name, path, isFolder, expanded, mark }: TreeRow): JSX.Element {
  return (
    <>
      {isFolder ? (
        <Icon name={expanded ? "chevron-down" : "chevron-right"} class="muted" />
      ) : (
        <Icon {...iconOfFile(name)} />
      )}
      <span class={`row-title git-${mark ?? "clean"}`} title={mark ? `${path} (${mark})` : path}>
        {name}
      </span>
      {mark && mark !== "ignored" && (
        <span class={`git-mark git-${mark}`} role="img" aria-label={isFolder ? "holds changes" : mark}>
          {isFolder ? "•" : LETTERS[mark]}
        </span>
      )}
    </>
  );
}

function Files({ app }: { app: Uses<FileAccess> }): JSX.Element | null {
  const { folder, documents, overlays } = app;
  useSignalEffect(() => {
    const path = documents.active.value?.path.value ?? documents.activeText.value?.path;
    if (path !== undefined) folder.reveal(path);
  });
  const rows = folder.rows.value;
  if (rows.length === 0) return folder.isRead.value ? <Empty icon="folder">This folder is empty.</Empty> : null;
  const current = rows.findIndex(({ path }) => path === folder.selected.value);
  const select = (path: string | undefined): void => {
    if (path !== undefined) folder.selected.value = path;
  };
  const wholePath = ({ path, isFolder }: TreeRow): string => folder.pathOf(isFolder ? `${path}/` : path);
  const choose = (row: TreeRow | undefined): void => {
    select(row?.path);
    if (row?.isFolder) folder.setExpanded([row.path], !row.expanded);
    else if (row) overlays.attempt(() => openPath(app, wholePath(row)));
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const row = rows[current];
    if (!row) return;
    if (key === "ArrowLeft" && !row.expanded) select(foldersAbove(row.path).at(-1));
    else if (row.isFolder && (key === "ArrowLeft" || key === "ArrowRight"))
      folder.setExpanded([row.path], key === "ArrowRight");
  };
  const showMenu = (event: MouseEvent, row: TreeRow): void => {
    event.preventDefault();
    select(row.path);
    const copy = (text: string) => (): void => overlays.attempt(() => navigator.clipboard.writeText(text));
    const groups = [
      [{ title: "New file here…", icon: "new-file", run: () => overlays.attempt(() => newFile(app, wholePath(row))) }],
      [
        { title: "Copy path", icon: "copy", run: copy(folder.pathOf(row.path)) },
        { title: "Copy relative path", run: copy(row.path) },
      ],
    ];
    overlays.menu.value = { title: row.name, at: { x: event.clientX, y: event.clientY }, groups };
  };
  const rowAt = (index: number): Row => {
    const row = rows[index];
    if (!row) return { content: null };
    return {
      content: <Entry {...row} />,
      level: row.level,
      expanded: row.expanded,
      onDragStart: (event) => startFileDrag(event, wholePath(row)),
      onContextMenu: (event) => showMenu(event, row),
    };
  };
  return (
    <RowList
      label="Files of the folder"
      role="tree"
      count={rows.length}
      current={current}
      row={rowAt}
      onMove={(index) => select(rows[index]?.path)}
      onChoose={(index) => choose(rows[index])}
      onKeyDown={onKeyDown}
    />
  );
}

/** The open folder's files, with git's marks. */
export function Explorer({ app }: { app: Uses<FileAccess | "commands"> }): JSX.Element {
  const root = app.folder.root.value;
  if (root === undefined)
    return (
      <div class="empty">
        <Icon name="folder" />
        <p>Open a project's folder to see its files here.</p>
        <CommandButton app={app} command={FOLDER.open} look="" />
      </div>
    );
  return (
    <div class="explorer">
      <div class="panel-bar">
        <strong class="row-title" title={root}>
          {baseName(root) || root}
        </strong>
        <CommandButton app={app} command={FOLDER.newFile} />
        <IconButton icon="collapse-all" title="Collapse folders" onClick={() => app.folder.collapseAll()} />
      </div>
      <Files key={root} app={app} />
    </div>
  );
}
