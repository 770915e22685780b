import type { JSX } from "preact";
import type { ModelShape } from "../../../common/kinds/llm/kind.ts";
import { PROVIDERS, type Provider, providerOf, splitModel } from "../../../common/kinds/llm/providers.ts";
import { PickField, TextField } from "../../controls/fields.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { FormProps } from "../form.ts";
import { ToolFields } from "./ToolFields.tsx";

/** The fields of an `llm` step. Its prompt is its code. */
export function ModelForm({ app, shape, set }: FormProps<ModelShape>): JSX.Element {
  const { baseUrl, system, temperature, maxTokens, schema, history, historyWindow, tools = [], maxSteps } = shape;
  const [given = "", ...rest] = (shape.model ?? "").split("/");
  const provider = splitModel(`${given}/-`)?.provider;
  const { example = "", needs, keyVariable } = provider ? providerOf(provider) : {};
  const chooseProvider = async (): Promise<void> => {
    const items = Object.entries<Provider>(PROVIDERS).map(
      ([name, { example: model, needs: need, keyVariable: key }]) => ({
        value: `${name}/${model}`,
        title: name,
        detail:
          need === "key" ? `needs ${key}` : need ? "any server with OpenAI's API" : "on this machine, with no key",
        icon: "sparkle",
      }),
    );
    const chosen = await pick(app, "Provider", items);
    if (chosen && chosen.title !== provider) set({ model: chosen.value, baseUrl: undefined });
  };
  const text =
    (field: "baseUrl" | "schema" | "history") =>
    (typed: string): undefined =>
      set({ [field]: typed.trim() || undefined });
  return (
    <>
      <PickField label="Provider" value={provider ?? "Choose a provider"} onClick={chooseProvider} />
      <TextField
        label="Model"
        code
        placeholder={example}
        value={rest.join("/")}
        onInput={(name) => set({ model: `${given}/${name.trim()}` })}
      />
      {needs === "key" && (
        <p class="muted">Its key is {keyVariable}, from the environment or a .env beside the diagram.</p>
      )}
      {(needs !== "key" || baseUrl !== undefined) && (
        <TextField
          label="Address"
          code
          placeholder={needs ? "http://…/v1" : "the usual one"}
          value={baseUrl ?? ""}
          onInput={text("baseUrl")}
        />
      )}
      <TextField
        label="System"
        multiline
        placeholder="instructions"
        value={system ?? ""}
        onInput={(typed) => set({ system: typed || undefined })}
      />
      <TextField label="Schema" code placeholder="a zod export" value={schema ?? ""} onInput={text("schema")} />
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
      <NumberField
        label="Temperature"
        placeholder="default"
        least={0}
        fractions
        value={temperature}
        onChange={(value) => set({ temperature: value })}
      />
      <NumberField
        label="Max tokens"
        placeholder="default"
        value={maxTokens}
        onChange={(value) => set({ maxTokens: value })}
      />
    </>
  );
}
