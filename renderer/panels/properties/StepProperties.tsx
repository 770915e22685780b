import type { JSX } from "preact";
import { isPropertyName } from "../../../common/base/names.ts";
import { workflowOf } from "../../../common/diagram/model.ts";
import { patched, setStart } from "../../../common/edit/shapes.ts";
import type { StepShape } from "../../../common/kinds/shape.ts";
import { ChoiceField, SwitchField, TextField } from "../../controls/fields.tsx";
import { IconButton } from "../../controls/Icon.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { type PickItem, pick } from "../../controls/overlays/QuickPick.tsx";
import { fieldsOf } from "../../kinds/arguments/ways.ts";
import type { FormProps } from "../../kinds/form.ts";

const BACKOFFS = [
  { value: undefined, title: "Fixed" },
  { value: "exponential", title: "Doubling" },
] as const;

/** Offers the packet's fields for `into`, or those that are lists for `forEach`. */
function FieldButton({
  app,
  diagram,
  shape,
  set,
  field,
}: FormProps<StepShape> & { field: "forEach" | "into" }): JSX.Element {
  const [title, prefix] =
    field === "into" ? ["Choose a field of the packet", ""] : ["Choose a list of the packet", "packet."];
  const offers = async (): Promise<PickItem<string>[]> => {
    const packet = await app.host.packetSchema(diagram.id, workflowOf(diagram.store, shape)?.id ?? "");
    return fieldsOf(packet ?? {})
      .filter(({ name, schema }) => isPropertyName(name) && (field === "into" || schema.type === "array"))
      .map(({ name }) => ({ value: prefix + name, title: prefix + name, icon: "symbol-field" }));
  };
  const choose = async (): Promise<void> => {
    const chosen = await pick(app, title, offers());
    if (chosen) set({ [field]: chosen.value });
  };
  return <IconButton icon="symbol-variable" title={title} onClick={choose} />;
}

function StepOptions(props: FormProps<StepShape>): JSX.Element {
  const { shape, set } = props;
  const { retry, timeoutMs, forEach, concurrency, into } = shape;
  return (
    <>
      <NumberField
        label="Attempts"
        placeholder="1"
        value={retry?.attempts}
        onChange={(attempts = 1) => set({ retry: attempts > 1 || retry?.delayMs ? { ...retry, attempts } : undefined })}
      />
      {retry && (
        <NumberField
          label="Wait (ms)"
          placeholder="0"
          least={0}
          value={retry.delayMs}
          onChange={(delayMs) => set({ retry: patched(retry, { delayMs }) })}
        />
      )}
      {retry?.delayMs ? (
        <>
          {" "}
          <ChoiceField<"exponential" | undefined>
            label="Backoff"
            choices={BACKOFFS}
            value={retry.backoff === "exponential" ? retry.backoff : undefined}
            onChange={(backoff) => set({ retry: patched(retry, { backoff }) })}
          />
          <SwitchField
            label="Jitter"
            value={retry.jitter === true}
            onChange={(isOn) => set({ retry: patched(retry, { jitter: isOn || undefined }) })}
          />
        </>
      ) : null}
      <NumberField
        label="Timeout (ms)"
        placeholder="none"
        value={timeoutMs}
        onChange={(value) => set({ timeoutMs: value })}
      />
      <TextField
        label="For each"
        code
        placeholder="packet.items"
        value={forEach ?? ""}
        button={<FieldButton {...props} field="forEach" />}
        onInput={(text) => set({ forEach: text.trim() || undefined })}
      />
      {forEach !== undefined && (
        <NumberField
          label="At once"
          placeholder="1"
          value={concurrency}
          onChange={(value) => set({ concurrency: value })}
        />
      )}
      <TextField
        label="Result into"
        code
        placeholder="a field"
        value={into ?? ""}
        button={<FieldButton {...props} field="into" />}
        onInput={(text) => set({ into: text.trim() || undefined })}
      />
    </>
  );
}

/** The fields that all steps share. */
export function StepProperties(props: FormProps<StepShape>): JSX.Element {
  const { diagram, shape } = props;
  return (
    <>
      <SwitchField
        label="First step"
        value={shape.start === true}
        onChange={(start) => diagram.edit((store) => setStart(store, shape.id, start))}
      />
      <StepOptions {...props} />
    </>
  );
}
