import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Checker, Project, Type } from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import type { SourceFile } from "../names/source-file.ts";
import { SharedSchemas } from "./shared-schemas.ts";
import { NotJson } from "./type-schema.ts";

export interface AnswerType {
  readonly schema: JsonSchema;
  /** Why a model cannot give it. */
  readonly fault?: string;
}

const UNKNOWN: AnswerType = { schema: {} };

async function answerOf(checker: Checker, type: Type | undefined): Promise<AnswerType> {
  if (!type || type.isErrorType()) return UNKNOWN;
  const schemas = new SharedSchemas(checker);
  try {
    return { schema: schemas.complete(await schemas.of(type)) };
  } catch (error) {
    if (error instanceof NotJson) return { ...UNKNOWN, fault: error.message };
    throw error;
  }
}

/** The types that model steps name as their `schema`. They are asked of TypeScript in rounds. */
export class AnswerTypes {
  private known = new Map<string, AnswerType>();
  private readonly asked = new Set<string>();

  readonly typeOf = (step: string): AnswerType => {
    this.asked.add(step);
    return this.known.get(step) ?? UNKNOWN;
  };

  startRound(): void {
    this.asked.clear();
  }

  /** Takes TypeScript's answers, and says whether they are those that the code was generated with. */
  async confirm({ checker }: Project, folder: string, files: readonly SourceFile[]): Promise<boolean> {
    const before = this.known;
    const answers = (this.asked.size > 0 ? files : []).flatMap(({ module, path, bodyOffset }) =>
      (module?.quotes ?? [])
        .filter(({ field, shape }) => field === "schema" && this.asked.has(shape))
        .map(async ({ shape, start }): Promise<[string, AnswerType]> => {
          const type = await checker.getTypeAtPosition(join(folder, path), bodyOffset + start);
          return [shape, await answerOf(checker, type)];
        }),
    );
    this.known = new Map(await Promise.all(answers));
    return [...this.known].every(([step, answer]) => isDeepStrictEqual(answer, before.get(step) ?? UNKNOWN));
  }
}
