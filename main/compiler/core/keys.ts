import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { oneLine, titleOf } from "../../../common/base/text.ts";
import { LOCAL_MODEL, providerOf, splitModel } from "../../../common/kinds/llm/providers.ts";
import { type ModelChoice, modelChain } from "../../../common/kinds/llm/settings.ts";
import { modelSteps } from "../../../common/kinds/traits.ts";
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
  const steps = units.flatMap(({ workflows, models }) =>
    workflows.flatMap(({ shape: { id }, steps: own }) =>
      modelSteps(own.map(({ shape }) => shape)).map((shape) => ({ workflow: id, shape, models })),
    ),
  );
  const { env } = readEnvFile(root.folder);
  const lackedKey = ({ settings }: ModelChoice): string | undefined => {
    const model = splitModel(settings.model);
    const { needs, keyVariable = "" } = model ? providerOf(model.provider) : {};
    return needs === "key" && !(env[keyVariable] ?? process.env[keyVariable])?.trim() ? keyVariable : undefined;
  };
  const missing = steps.flatMap(({ workflow, shape, models }) => {
    const chain = modelChain(shape, models);
    const [first] = chain;
    // A fallback that has its key is enough.
    if (!first || !chain.every(lackedKey)) return [];
    const keyVariable = lackedKey(first);
    const message = `Step "${titleOf(shape)}" asks ${oneLine(first.settings.model ?? "")}, but ${keyVariable} is not set.`;
    const help = `Set it in the environment, or put the line ${keyVariable}=… in a file named .env beside the saved diagram. Or change the model to a local one, such as ${LOCAL_MODEL}.`;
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
