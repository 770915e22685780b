import type { JSX } from "preact";
import type { ModelShape } from "../../../common/kinds/llm/kind.ts";
import { SwitchField, TextField } from "../../controls/fields.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import type { FormProps } from "../form.ts";
import { FilledPrompt } from "./FilledPrompt.tsx";
import { ModelChoiceFields } from "./ModelChoiceFields.tsx";
import { ToolFields } from "./ToolFields.tsx";

/** The fields of an `llm` step. Its prompt is its code. */
export function ModelForm(props: FormProps<ModelShape>): JSX.Element {
  const { shape, set } = props;
  const { system, attach, schema, history, historyWindow, summarize = false, tools = [], maxSteps } = shape;
  const text =
    (field: "attach" | "schema" | "history") =>
    (typed: string): undefined =>
      set({ [field]: typed.trim() || undefined });
  return (
    <>
      <ModelChoiceFields {...props} />
      <TextField
        label="System"
        multiline
        placeholder="instructions"
        value={system ?? ""}
        onInput={(typed) => set({ system: typed || undefined })}
      />
      <FilledPrompt {...props} />
      <TextField label="Attach" code placeholder="images or PDFs" value={attach ?? ""} onInput={text("attach")} />
      <TextField label="Schema" code placeholder="a type, or zod" value={schema ?? ""} onInput={text("schema")} />
      <ToolFields tools={tools} onChange={(changed) => set({ tools: changed })} />
      {tools.length > 0 && (
        <NumberField
          label="Max steps"
          placeholder="5"
          value={maxSteps}
          onChange={(value) => set({ maxSteps: value })}
        />
      )}
      <TextField label="History in" code placeholder="a field" value={history ?? ""} onInput={text("history")} />
      {history !== undefined && (
        <NumberField
          label="Messages"
          placeholder="20"
          least={2}
          value={historyWindow}
          onChange={(value) => set({ historyWindow: value })}
        />
      )}
      {history !== undefined && (
        <SwitchField label="Summarise" value={summarize} onChange={(isOn) => set({ summarize: isOn || undefined })} />
      )}
    </>
  );
}
