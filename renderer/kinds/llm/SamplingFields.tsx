import type { JSX } from "preact";
import { MODEL_FIELDS, type ModelSettings } from "../../../common/kinds/llm/settings.ts";
import { PickField, TextField } from "../../controls/fields.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { Uses } from "../../state/services.ts";

interface Props {
  readonly app: Uses<"overlays">;
  readonly settings: ModelSettings;
  readonly hasApi: boolean;
  change(patch: ModelSettings): undefined;
}

/** These are typed as JSON, which is also how a number is written. */
const TYPED = [
  ["temperature", "Temperature", "default"],
  ["maxTokens", "Max tokens", "default"],
  ["topP", "Top P", "default"],
  ["topK", "Top K", "default"],
  ["presencePenalty", "Presence", "penalty"],
  ["frequencyPenalty", "Frequency", "penalty"],
  ["seed", "Seed", "none"],
  ["stop", "Stop at", '["END"]'],
  ["providerOptions", "Own options", '{"name": 1}'],
] as const;

function parsed(text: string): unknown {
  try {
    return Number.isNaN(Number(text)) ? JSON.parse(text) : Number(text);
  } catch {
    return text;
  }
}

/** How the model answers. Most steps leave these alone, so they are folded away. */
export function SamplingFields({ app, settings, hasApi, change }: Props): JSX.Element {
  const choice = (field: "reasoning" | "api", label: string): JSX.Element => {
    const items = [undefined, ...MODEL_FIELDS[field].options].map((value) => ({ value, title: value ?? "Default" }));
    const choose = async (): Promise<void> => {
      const chosen = await pick(app, label, items);
      if (chosen) change({ [field]: chosen.value });
    };
    return <PickField label={label} value={settings[field] ?? "Default"} onClick={choose} />;
  };
  const typed = ([field, label, placeholder]: (typeof TYPED)[number]): JSX.Element => {
    const onInput = (text: string): string | undefined => {
      if (text.trim() === "") return change({ [field]: undefined });
      const { data, error } = MODEL_FIELDS[field].safeParse(parsed(text));
      return error ? `It must be ${error.issues[0]?.message}.` : change({ [field]: data });
    };
    const value = JSON.stringify(settings[field]) ?? "";
    return <TextField key={field} label={label} placeholder={placeholder} value={value} onInput={onInput} />;
  };
  const changed = [settings.reasoning, settings.api, ...TYPED.map(([field]) => settings[field])].filter(
    (value) => value !== undefined,
  );
  return (
    <details class="model-tuning">
      <summary>Reasoning and sampling{changed.length > 0 && ` · ${changed.length} set`}</summary>
      <div>
        {choice("reasoning", "Reasoning")}
        {TYPED.map(typed)}
        {(hasApi || settings.api) && choice("api", "API")}
      </div>
    </details>
  );
}
