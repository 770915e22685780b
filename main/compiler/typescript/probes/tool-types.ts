import type { Checker, Project, Type } from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import { isWorkflow } from "../../../../common/kinds/traits.ts";
import type { Binding } from "../names/scopes.ts";
import { type Layout, renamed, specifierFor } from "../names/source-file.ts";
import { NotJson, TypeSchemas } from "./type-schema.ts";

export const TOOL_PROBE_FILE = "tool-types.ts";

/** How a model calls a function or a workflow. */
export interface ToolSignature {
  readonly description?: string;
  readonly input: JsonSchema;
  /** Absent if the input is the one argument. */
  readonly parameters?: readonly string[];
  /** Why it cannot be a tool. */
  readonly fault?: string;
}

const UNKNOWN: ToolSignature = { input: { type: "object" } };

async function inputOf(checker: Checker, type: Type | undefined, runsWorkflow: boolean): Promise<ToolSignature> {
  const [signature] = (await type?.getCallSignatures()) ?? [];
  if (!signature) return type?.isErrorType() ? UNKNOWN : { ...UNKNOWN, fault: "it is not a function." };
  if (signature.hasRestParameter) return { ...UNKNOWN, fault: "it has a rest parameter; take a list instead." };
  const parameters = (await signature.getParameters()).slice(0, runsWorkflow ? 1 : undefined);
  const types = await Promise.all(parameters.map((_, index) => checker.getParameterType(signature, index)));
  const schemas = new TypeSchemas(checker);
  try {
    const only = types.length === 1 && types[0] ? await schemas.of(types[0]) : undefined;
    if (only?.type === "object") return { input: schemas.complete(only) };
    if (runsWorkflow) return { ...UNKNOWN, fault: "its packet is not a plain object." };
    return {
      input: schemas.complete(await schemas.objectOf(parameters, types)),
      parameters: parameters.map(({ name }) => name),
    };
  } catch (error) {
    if (error instanceof NotJson) return { ...UNKNOWN, fault: error.message };
    throw error;
  }
}

/** The inputs of tools, which are asked of TypeScript in rounds, as `StepTypes` does for steps. */
export class ToolTypes {
  private known = new Map<string, ToolSignature>();
  private readonly asked = new Map<string, Binding>();
  private positions: number[] = [];

  readonly signatureOf = (tool: Binding): ToolSignature => {
    const key = `${tool.name} ${tool.shape.id}`;
    this.asked.set(key, tool);
    return this.known.get(key) ?? UNKNOWN;
  };

  startRound(): void {
    this.asked.clear();
  }

  /** The probe file, where there is something to ask. */
  questions(layout: Layout): [path: string, text: string][] {
    let text = "";
    this.positions = [...this.asked.values()].map(({ name, shape }, index) => {
      text += `import type { ${renamed(name, `tool${index}`)} } from ${specifierFor(TOOL_PROBE_FILE, layout.fileOf(shape))};\n`;
      text += `type Tool${index} = typeof `;
      const position = text.length + (isWorkflow(shape) ? `tool${index}.`.length : 0);
      text += `tool${index}${isWorkflow(shape) ? ".Execute" : ""};\n`;
      return position;
    });
    return text === "" ? [] : [[TOOL_PROBE_FILE, text]];
  }

  /** Takes TypeScript's answers, and says whether they are those that the code was generated with. */
  async confirm({ checker }: Project, probePath: string): Promise<boolean> {
    const before = this.known;
    const answers = [...this.asked].map(async ([key, { shape }], index): Promise<[string, ToolSignature]> => {
      const position = this.positions[index] ?? 0;
      const runsWorkflow = isWorkflow(shape);
      const alias = runsWorkflow ? undefined : await checker.getSymbolAtPosition(probePath, position);
      const comment = alias && (await (await checker.getAliasedSymbol(alias)).getDocumentationComment(checker));
      const input = await inputOf(checker, await checker.getTypeAtPosition(probePath, position), runsWorkflow);
      return [key, { ...input, description: comment?.trim() || undefined }];
    });
    this.known = new Map(await Promise.all(answers));
    return [...this.known].every(([key, answer]) => JSON.stringify(answer) === JSON.stringify(before.get(key)));
  }
}
