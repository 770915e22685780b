import type { JSX } from "preact";
import { patched, setStart } from "../../../common/edit/shapes.ts";
import type { StepShape } from "../../../common/kinds/shape.ts";
import { ChoiceField, SwitchField, TextField } from "../../controls/fields.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import type { FormProps } from "../../kinds/form.ts";

const BACKOFFS = [
  { value: undefined, title: "Fixed" },
  { value: "exponential", title: "Doubling" },
] as const;

function StepOptions({ shape, set }: FormProps<StepShape>): JSX.Element {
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
