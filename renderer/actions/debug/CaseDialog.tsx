import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { messageOf, plural } from "../../../common/base/text.ts";
import type { TestCase } from "../../../common/cases/case.ts";
import { caseOf } from "../../../common/cases/from-trace.ts";
import { DialogButtons } from "../../controls/overlays/DialogButtons.tsx";
import { Modal } from "../../controls/overlays/Modal.tsx";
import { baseName } from "../../state/paths.ts";
import type { Uses } from "../../state/services.ts";
import { save } from "../files/saving.ts";

interface DialogProps {
  readonly testCase: TestCase;
  /** Gives the file's path, or `null` if the name is taken. */
  write(name: string, ignore: readonly string[], replace: boolean): Promise<string | null>;
  close(path?: string): void;
}

function CaseDialog({ testCase, write, close }: DialogProps): JSX.Element {
  const [name, ignore, fault] = [useSignal(""), useSignal(testCase.ignore?.join(", ") ?? ""), useSignal("")];
  const taken = useSignal<string | undefined>(undefined);
  const nameField = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => nameField.current?.focus(), []);
  const wanted = name.value.trim();
  const replaces = taken.value === wanted;
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    try {
      const fields = ignore.value.split(",").map((field) => field.trim());
      const path = await write(wanted, fields.filter(Boolean), replaces);
      if (path !== null) return close(path);
      [taken.value, fault.value] = [wanted, ""];
    } catch (error) {
      fault.value = messageOf(error);
    }
  };
  return (
    <Modal label="Save as test case" class="dialog case-dialog" onCancel={() => close()}>
      <h2>Save as test case</h2>
      <p>
        This run of {testCase.label ?? testCase.workflow} ({plural(testCase.steps.length, "step")}
        {testCase.threw && ", ending in an error"}) is saved beside the diagram, for <code>shapewright test</code> to
        replay.
      </p>
      <form onSubmit={submit}>
        <label>
          Name
          <input
            ref={nameField}
            class="input"
            placeholder="What this run shows"
            spellcheck={false}
            onInput={({ currentTarget }) => {
              [name.value, fault.value] = [currentTarget.value, ""];
            }}
          />
        </label>
        <label>
          Fields to ignore, such as times and random ids
          <input
            class="input"
            placeholder="createdAt, items.*.id"
            value={ignore}
            spellcheck={false}
            onInput={({ currentTarget }) => {
              ignore.value = currentTarget.value;
            }}
          />
        </label>
        <p class="fault" role="alert">
          {fault.value || (replaces && `There is a case named "${wanted}" already.`)}
        </p>
        <DialogButtons answers={[{ title: replaces ? "Replace" : "Save", disabled: wanted === "" }]} onCancel={close} />
      </form>
    </Modal>
  );
}

/** Saves the outermost run around what is picked in the trace. */
export async function saveAsCase(
  app: Uses<"host" | "startup" | "preferences" | "overlays" | "documents" | "debugging" | "tests">,
): Promise<void> {
  const { moments, index, log, diagram } = app.debugging;
  const run = moments.value.findLast(({ depth }, at) => depth === 0 && at <= index.value)?.run;
  if (!run || !diagram) return;
  // A replay would give a redacted field its real value.
  const testCase = {
    ...caseOf(log, run),
    ignore: log.redacted?.map((name) => `**.${name.replace(/^(packet|\*\*)\./, "")}`),
  };
  // A case lies beside its diagram, so that needs a place first.
  if (diagram.path.value === undefined) await save(app, diagram);
  const diagramPath = diagram.path.value;
  if (diagramPath === undefined) return;
  const write: DialogProps["write"] = (name, ignore, replace) =>
    app.host.saveCase(diagram.id, { diagramPath, name, replace }, { ...testCase, ignore });
  const path = await app.overlays.dialog<string>((close) => (
    <CaseDialog testCase={testCase} write={write} close={close} />
  ));
  if (path === undefined) return;
  void app.tests.refresh();
  app.overlays.notify({
    tone: "info",
    message: `Saved ${baseName(path)}. Replay it with Run all cases, or with: shapewright test ${baseName(diagramPath)}`,
  });
}
