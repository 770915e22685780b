import { splitModel } from "../../common/kinds/llm/providers.ts";
import { modelSteps } from "../../common/kinds/traits.ts";
import type { ModelApi, SeenPacket } from "../../common/protocol/models.ts";
import { readText } from "../workspace/diagram-file.ts";
import { readEnvFile } from "../workspace/env-file.ts";
import type { DocumentSession } from "./document-session.ts";

async function packetsInCases(path: string, step: string): Promise<SeenPacket[]> {
  const [{ casePathOf, listCases }, { readCase }, { turnsOf }] = await Promise.all([
    import("../cases/case-files.ts"),
    import("../cases/case-text.ts"),
    import("../cases/prompts.ts"),
  ]);
  const firstIn = async (name: string): Promise<SeenPacket[]> => {
    for (const { turn, packet } of turnsOf(readCase((await readText(casePathOf(path, name))).text)))
      if (turn.step === step) return [{ source: `Case: ${name}`, packet }];
    return [];
  };
  const found: SeenPacket[] = [];
  // The Tests panel tells of a case that cannot be read.
  for (const name of await listCases(path)) found.push(...(await firstIn(name).catch(() => [])));
  return found;
}

export function modelCalls(documentOf: (id: string) => DocumentSession): ModelApi {
  return {
    async listModels(id, name, baseUrl): ReturnType<ModelApi["listModels"]> {
      const { offeredModels } = await import("./offered-models.ts");
      const provider = splitModel(`${name}/-`)?.provider;
      const env = { ...process.env, ...readEnvFile(documentOf(id).folder).env };
      return provider ? offeredModels(provider, baseUrl, env) : [];
    },
    packetsInCases: (id, step) => packetsInCases(documentOf(id).path, step),
    async previewPrompt(id, step, packet): ReturnType<ModelApi["previewPrompt"]> {
      const { fillPrompt } = await import("../cases/fill-prompt.ts");
      const shape = modelSteps(documentOf(id).store.shapes.values()).find((each) => each.id === step);
      return shape ? fillPrompt(shape, packet) : null;
    },
  };
}
