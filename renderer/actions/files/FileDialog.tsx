import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { FileRequest, Listing } from "../../../common/protocol/api.ts";
import { Icon, IconButton } from "../../controls/Icon.tsx";
import { DialogButtons } from "../../controls/overlays/DialogButtons.tsx";
import { Modal } from "../../controls/overlays/Modal.tsx";
import { ask } from "../../controls/overlays/Question.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import { baseName, folderOf, withoutExtension } from "../../state/paths.ts";
import type { Uses } from "../../state/services.ts";

/** For the browser, which has no dialog that gives a path. */
function FileDialog({
  app,
  request,
  close,
}: {
  app: Uses<"host" | "overlays">;
  request: FileRequest;
  close(path?: string): void;
}): JSX.Element {
  const { mode, title, extensions } = request;
  const input = useRef<HTMLInputElement>(null);
  const listing = useSignal<Listing>({ folder: request.folder, entries: [] });
  const current = useSignal(-1);
  const fault = useSignal("");
  const suits = (name: string): boolean =>
    extensions.length === 0 || extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`));
  const entries = listing.value.entries.filter(({ name, isFolder }) => isFolder || (mode !== "folder" && suits(name)));
  const attempt = (action: Promise<unknown>): void => {
    fault.value = "";
    action.catch((error: Error) => {
      fault.value = error.message;
    });
  };
  const enter = async (folder: string): Promise<void> => {
    listing.value = await app.host.listFolder(folder);
    current.value = -1;
  };
  const submit = async (typed: string, isRow = false): Promise<void> => {
    let found = await app.host.inspectPath(listing.value.folder, typed);
    if (mode === "folder" && !isRow) {
      if (found.kind !== "folder") throw new Error(`There is no folder ${found.path}.`);
      return close(found.path);
    }
    if (found.kind === "folder") {
      if (input.current?.value === typed) input.current.value = request.name ?? "";
      return enter(found.path);
    }
    if (!suits(found.path) && (mode === "save" || found.kind === "none"))
      found = await app.host.inspectPath(listing.value.folder, `${found.path}.${extensions[0]}`);
    if (mode === "open" && found.kind === "none") throw new Error(`There is no file ${found.path}.`);
    const home = await app.host.inspectPath(found.path, "..");
    if (home.kind === "none") {
      if (
        !(await ask(app, {
          title: "Make this folder?",
          paragraphs: [`${home.path} does not exist yet.`],
          answers: ["Make it"],
        }))
      )
        return;
      await app.host.makeFolder(home.path);
    }
    const replacing = {
      title: `Replace ${baseName(found.path)}?`,
      paragraphs: ["A file of that name is already there."],
      answers: ["Replace"],
    };
    if (mode === "open" || found.kind === "none" || (await ask(app, replacing))) close(found.path);
  };
  useLayoutEffect(() => {
    attempt(enter(request.folder));
    if (!input.current) return;
    input.current.value = request.name ?? "";
    input.current.focus();
    input.current.setSelectionRange(0, withoutExtension(input.current.value).length);
  }, []);

  const moveTo = (index: number): void => {
    const entry = entries[index];
    current.value = index;
    if (input.current && entry && !entry.isFolder) input.current.value = entry.name;
  };
  const choose = (index: number, event: MouseEvent | KeyboardEvent): void => {
    const entry = entries[index];
    moveTo(index);
    if (entry && (entry.isFolder ? event.detail < 2 : event.detail !== 1)) attempt(submit(entry.name, true));
  };
  const row = (index: number): Row => ({
    content: (
      <>
        <Icon name={entries[index]?.isFolder ? "folder" : "file"} />
        <span class="row-title">{entries[index]?.name}</span>
      </>
    ),
  });
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    attempt(submit(input.current?.value.trim() ?? ""));
  };
  const { folder, parent } = listing.value;
  return (
    <Modal label={title} class="dialog file-dialog" onCancel={close}>
      <h2>{title}</h2>
      <div class="file-place">
        <IconButton
          icon="arrow-up"
          title="Up one folder"
          disabled={parent === undefined}
          onClick={() => attempt(enter(parent ?? folder))}
        />
        <span title={folder}>{folder}</span>
      </div>
      <div class="file-entries">
        {entries.length === 0 ? (
          <p class="muted">Nothing here to choose.</p>
        ) : (
          <RowList
            key={folder}
            label="Files"
            role="listbox"
            count={entries.length}
            current={current.value}
            row={row}
            onMove={moveTo}
            onChoose={choose}
          />
        )}
      </div>
      <form onSubmit={onSubmit}>
        <input
          ref={input}
          class="input"
          aria-label={mode === "folder" ? "Folder name" : "File name"}
          placeholder="A name, or a path"
          spellcheck={false}
        />
        <p class="fault" role="alert">
          {fault.value}
        </p>
        <DialogButtons
          answers={[{ title: mode === "save" ? "Save" : mode === "open" ? "Open" : "Open this folder" }]}
          onCancel={close}
        />
      </form>
    </Modal>
  );
}

/** Asks for a path, starting `beside` a file, or else the active one. Replacing a file has been confirmed when it returns. */
export async function chooseFile(
  app: Uses<"host" | "startup" | "preferences" | "overlays" | "documents">,
  wanted: Omit<FileRequest, "folder">,
  beside?: string,
): Promise<string | undefined> {
  const { active, activeText } = app.documents;
  const { folder, recent } = app.preferences.value;
  const near =
    beside ??
    active.value?.path.value ??
    activeText.value?.path ??
    (folder ? folder + app.startup.separator : recent[0]);
  const found = await app.host.inspectPath(app.startup.folder, near === undefined ? "." : folderOf(near));
  const request = { ...wanted, folder: found.kind === "folder" ? found.path : app.startup.folder };
  if (app.startup.nativeDialogs) return (await app.host.chooseFile(request)) ?? undefined;
  return app.overlays.dialog<string>((close) => <FileDialog app={app} request={request} close={close} />);
}
