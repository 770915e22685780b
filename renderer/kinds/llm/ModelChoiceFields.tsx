import type { JSX } from "preact";
import { plural } from "../../../common/base/text.ts";
import { changeModelSettings, nameModel, useModel } from "../../../common/edit/models.ts";
import type { ModelShape } from "../../../common/kinds/llm/kind.ts";
import { PROVIDERS, type Provider, providerOf, splitModel } from "../../../common/kinds/llm/providers.ts";
import { type ModelSettings, modelsUsedBy, namedModel, settingsInEffect } from "../../../common/kinds/llm/settings.ts";
import { modelSteps } from "../../../common/kinds/traits.ts";
import { Field, PickField, TextField } from "../../controls/fields.tsx";
import { Icon } from "../../controls/Icon.tsx";
import { type PickItem, pick } from "../../controls/overlays/QuickPick.tsx";
import type { FormProps } from "../form.ts";
import { SamplingFields } from "./SamplingFields.tsx";

const OWN = "This step's own";

export const PROVIDER_ITEMS = Object.entries<Provider>(PROVIDERS).map(([name, { example, needs, keyVariable }]) => ({
  value: `${name}/${example}`,
  title: name,
  detail:
    needs === "key" ? `needs ${keyVariable}` : needs ? "any server with OpenAI's API" : "on this machine, with no key",
  icon: "sparkle",
}));

/** Which model a step asks. Where it names an entry of `models`, these fields change that entry. */
export function ModelChoiceFields({ app, diagram, shape }: FormProps<ModelShape>): JSX.Element {
  // A change to `models` leaves the shape as it is.
  diagram.version.value;
  const { models = {} } = diagram.store.settings;
  const named = namedModel(models, shape.model);
  const name = named && shape.model;
  const settings = settingsInEffect(shape, models);
  const { baseUrl, fallback } = settings;
  const [given = "", ...rest] = (settings.model ?? "").split("/");
  const provider = splitModel(`${given}/-`)?.provider;
  const { example = "", needs, keyVariable } = provider ? providerOf(provider) : {};
  const users = modelSteps(diagram.store.shapes.values()).filter(
    (step) => name !== undefined && Object.hasOwn(modelsUsedBy([step], models), name),
  );
  const namedItems = Object.entries(models).map(([title, { model }]) => ({ value: title, title, detail: model }));

  const change = (patch: ModelSettings): undefined => {
    diagram.edit((store) => changeModelSettings(store, shape, patch), `${Object.keys(patch)} ${shape.id}`);
  };
  const chooseSettings = async (): Promise<void> => {
    const fromText = (typed: string): PickItem<string | undefined>[] =>
      Object.hasOwn(models, typed) || typed.includes("/")
        ? []
        : [{ value: typed, title: `Name these settings "${typed}"`, icon: "add" }];
    const items = [{ value: undefined, title: OWN }, ...namedItems];
    const chosen = await pick(app, "Choose named settings, or type a new name", items, { fromText });
    if (!chosen) return;
    const { value } = chosen;
    const isNew = value !== undefined && !Object.hasOwn(models, value);
    diagram.edit((store) => (isNew ? nameModel(store, shape, value) : useModel(store, shape, value)));
  };
  const chooseProvider = async (): Promise<void> => {
    const chosen = await pick(app, "Provider", PROVIDER_ITEMS);
    if (chosen && chosen.title !== provider)
      change({ model: chosen.value, baseUrl: undefined, api: undefined, providerOptions: undefined });
  };
  const chooseModel = async (): Promise<void> => {
    const items = app.host
      .listModels(diagram.id, given, baseUrl)
      .then((offered) => offered.map((model) => ({ value: model.name, title: model.name, detail: model.detail })));
    const chosen = await pick(app, `Models of ${provider}`, items, { empty: "It offers none like that." });
    if (chosen) change({ model: `${given}/${chosen.value}` });
  };
  const chooseFallback = async (): Promise<void> => {
    const items = [
      { value: undefined, title: "None" },
      ...namedItems.filter(({ value }) => value !== name),
      ...PROVIDER_ITEMS.filter(({ title }) => title !== "openai-compatible").map((item) => ({
        ...item,
        title: item.value,
      })),
    ];
    const fromText = (typed: string): PickItem<string>[] => (splitModel(typed) ? [{ value: typed, title: typed }] : []);
    const chosen = await pick<string | undefined>(app, "Choose a fallback, or type provider/name", items, { fromText });
    if (chosen) change({ fallback: chosen.value });
  };
  return (
    <>
      <PickField label="Settings" value={name ?? OWN} onClick={chooseSettings} />
      {users.length > 1 && <p class="muted">Changes to these reach {plural(users.length, "step")}.</p>}
      <PickField label="Provider" value={provider ?? "Choose a provider"} onClick={chooseProvider} />
      <TextField
        label="Model"
        code
        placeholder={example}
        value={rest.join("/")}
        onInput={(typed) => change({ model: `${given}/${typed.trim()}` })}
      />
      {provider && (
        <Field label="">
          <button type="button" class="button small" title={`Asks ${baseUrl ?? provider}`} onClick={chooseModel}>
            <Icon name="list-unordered" />
            List models
          </button>
        </Field>
      )}
      {needs === "key" && (
        <p class="muted">Its key is {keyVariable}, from the environment or a .env beside the diagram.</p>
      )}
      {(needs !== "key" || baseUrl !== undefined) && (
        <TextField
          label="Address"
          code
          placeholder={needs ? "http://…/v1" : "the usual one"}
          value={baseUrl ?? ""}
          onInput={(typed) => change({ baseUrl: typed.trim() || undefined })}
        />
      )}
      <PickField label="Fallback" value={fallback ?? "None"} onClick={chooseFallback} />
      <SamplingFields app={app} settings={settings} hasApi={provider === "openai"} change={change} />
    </>
  );
}
