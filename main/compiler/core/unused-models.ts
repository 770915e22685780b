import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { oneLine } from "../../../common/base/text.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { modelsUsedBy } from "../../../common/kinds/llm/settings.ts";
import { modelSteps } from "../../../common/kinds/traits.ts";

/** The entries of `models` that no step asks, even as a fallback. Nothing else checks those. */
export function findUnusedModels({ settings: { models }, shapes }: Diagram): Diagnostic[] {
  if (!models) return [];
  const used = modelsUsedBy(modelSteps(shapes.values()), models);
  const unused = Object.keys(models).filter((name) => !Object.hasOwn(used, name));
  if (unused.length === 0) return [];
  const change = Object.keys(used).length > 0 ? { set: { models: used } } : { unset: ["models"] };
  return [
    {
      code: "unused-model",
      severity: "hint",
      message: `No step asks these of \`models\`: ${oneLine(unused.join(", ")).slice(0, 200)}.`,
      fix: { title: "Remove the unused models", action: "set", changes: [change] },
    },
  ];
}
