import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { oneLine, titleOf } from "../../../common/base/text.ts";
import { providerOf, splitModel } from "../../../common/kinds/llm/providers.ts";
import { ownField, whoAnswers } from "../../../common/kinds/traits.ts";
import { readEnvFile } from "../../workspace/env-file.ts";
import type { Plan } from "./plan/types.ts";
import { error } from "./problems.ts";

/** What a program gets from the environment, and what its model steps lack. */
export interface Keys {
  /** From the `.env` beside the diagram, less what the environment has already. */
  readonly env: Readonly<Record<string, string>>;
  /** An error for each step whose key is missing, with the id of its workflow. */
  readonly missing: readonly { readonly workflow: string; readonly diagnostic: Diagnostic }[];
}

export function keysOf({ units, root }: Plan): Keys {
  const steps = units.flatMap(({ workflows }) =>
    workflows.flatMap(({ shape: { id }, steps: own }) =>
      own.flatMap(({ shape }) => (whoAnswers(shape) === "model" ? { workflow: id, shape } : [])),
    ),
  );
  const { env } = readEnvFile(root.folder);
  const missing = steps.flatMap(({ workflow, shape }) => {
    const asked = ownField(shape, "model") ?? "";
    const model = splitModel(asked);
    const { needs, keyVariable = "" } = model ? providerOf(model.provider) : {};
    if (needs !== "key" || (env[keyVariable] ?? process.env[keyVariable])?.trim()) return [];
    const message = `Step "${titleOf(shape)}" asks ${oneLine(asked)}, but ${keyVariable} is not set.`;
    const help = `Set it in the environment, or put the line ${keyVariable}=… in a file named .env beside the saved diagram. Or change the model to a local one, such as ollama/llama3.2.`;
    return { workflow, diagnostic: error("missing-key", message, { shape: shape.id, help }) };
  });
  return { env, missing };
}

/** The keys that keep the program, or one of its workflows, from starting. */
export function missingKeys({ keys }: { readonly keys?: Keys }, workflow?: string): Diagnostic[] {
  return (keys?.missing ?? []).flatMap((item) =>
    workflow === undefined || item.workflow === workflow ? item.diagnostic : [],
  );
}
