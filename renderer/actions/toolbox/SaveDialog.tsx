import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { safeFileName } from "../../../common/base/file-names.ts";
import { plural, titleOf } from "../../../common/base/text.ts";
import { fragmentOf } from "../../../common/edit/clipboard.ts";
import { portable } from "../../../common/edit/portable.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { DialogButtons } from "../../controls/overlays/DialogButtons.tsx";
import { Modal } from "../../controls/overlays/Modal.tsx";
import { ask } from "../../controls/overlays/Question.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";

interface SaveDialogProps {
  readonly contents: string;
  readonly suggestion: string;
  readonly taken: readonly string[];
  close(name?: string): void;
}

function SaveDialog({ contents, suggestion, taken, close }: SaveDialogProps): JSX.Element {
  const typed = useSignal(suggestion);
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => void [field.current?.focus(), field.current?.select()], []);
  const name = typed.value.trim() && safeFileName(typed.value.trim(), "Fragment");
  // Some file systems ignore case.
  const rival = taken.find((other) => other.toLowerCase() === name.toLowerCase());
  const submit = (event: Event): void => {
    event.preventDefault();
    close(rival ?? name);
  };
  return (
    <Modal label="Save to toolbox" class="dialog case-dialog" onCancel={() => close()}>
      <h2>Save to toolbox</h2>
      <p>A copy of {contents} is kept in the toolbox, for every diagram.</p>
      <form onSubmit={submit}>
        <label>
          Name
          <input
            ref={field}
            class="input"
            value={typed.value}
            spellcheck={false}
            onInput={({ currentTarget }) => {
              typed.value = currentTarget.value;
            }}
          />
        </label>
        <p class="fault" role="alert">
          {rival !== undefined && `The toolbox holds "${rival}" already.`}
        </p>
        <DialogButtons answers={[{ title: rival ? "Replace" : "Save", disabled: name === "" }]} onCancel={close} />
      </form>
    </Modal>
  );
}

export async function saveToToolbox(app: Uses<"host" | "overlays" | "toolbox">, diagram: OpenDiagram): Promise<void> {
  const fragment = portable(fragmentOf(diagram.store, diagram.selection.value), diagram.folder);
  const packages = Object.keys(fragment.settings.dependencies ?? {}).length;
  const contents = plural(fragment.shapes.size, "shape") + (packages > 0 ? ` and ${plural(packages, "package")}` : "");
  const [first] = [...fragment.shapes.values()].filter((shape) => shape.in === undefined);
  const catalogue = app.toolbox.of(diagram);
  await catalogue.refresh(["shelves"]);
  const saved = catalogue.sections.value.shelves?.find(({ origin }) => origin === "saved");
  const taken = saved?.items.map(({ name }) => name) ?? [];
  const name = await app.overlays.dialog<string>((close) => (
    <SaveDialog contents={contents} suggestion={first ? titleOf(first) : ""} taken={taken} close={close} />
  ));
  if (name === undefined) return;
  await app.host.saveToToolbox(name, writeDiagram(fragment));
  await catalogue.refresh(["shelves"]);
  app.overlays.notify({ tone: "info", message: `"${name}" is in the toolbox, under Saved.` });
}

export async function removeFromToolbox(
  app: Uses<"host" | "overlays" | "toolbox">,
  diagram: OpenDiagram,
  name: string,
): Promise<void> {
  const paragraphs = ["This cannot be undone. Diagrams keep the copies that they have."];
  if (!(await ask(app, { title: `Remove "${name}" from the toolbox?`, paragraphs, answers: ["Remove"] }))) return;
  await app.host.removeFromToolbox(name);
  await app.toolbox.of(diagram).refresh(["shelves"]);
}
