import { join } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { type Checker, type Project, type Type, TypeFlags } from "typescript/async";
import type { ShapeRecord } from "../../../../common/kinds/shape.ts";
import type { SourceFile } from "../names/source-file.ts";
import { innermost } from "./nodes.ts";
import { OTHER_VALUES } from "./step-types.ts";

/** What the call of a function step gives. */
export interface CallResult {
  readonly waits: boolean;
  /** As in `StepSignature`. */
  readonly results: readonly string[];
}

/** To await a plain value changes no type, so the steps after a wrong guess still get their right answers. */
export const UNKNOWN_CALL: CallResult = { waits: true, results: [] };

const UNTYPED = TypeFlags.Any | TypeFlags.Unknown;
const SPELT = TypeFlags.NumberLiteral | TypeFlags.BooleanLiteral | TypeFlags.Null | TypeFlags.Undefined;

async function spelt(checker: Checker, type: Type): Promise<string> {
  if (type.isStringLiteralType() || type.isNumberLiteralType()) return JSON.stringify(type.value);
  return type.flags & SPELT ? checker.typeToString(type) : OTHER_VALUES;
}

async function resultOf(checker: Checker, type: Type, wantsResults: boolean): Promise<CallResult> {
  const awaited = (await checker.getAwaitedType(type)) ?? type;
  if (awaited.flags & UNTYPED) return UNKNOWN_CALL;
  const members = awaited.isUnionType() ? await awaited.getTypes() : [awaited];
  const results = wantsResults ? await Promise.all(members.map((member) => spelt(checker, member))) : [];
  return {
    waits: awaited.id !== type.id,
    results: [...new Set(results)].sort(),
  };
}

/**
 * The results of function steps, which are asked of TypeScript in rounds, as `StepTypes` does. It is asked about the
 * very call in the workflow's code, because overloads and generics make the answer depend on the arguments.
 */
export class CallTypes {
  private known = new Map<string, { use?: string; result: CallResult }>();
  private readonly asked = new Map<string, { use?: string; wantsResults: boolean; guess: CallResult }>();

  readonly resultOf = ({ id, use }: ShapeRecord, wantsResults: boolean): CallResult => {
    const known = this.known.get(id);
    const last = known && known.use === use ? known.result : UNKNOWN_CALL;
    const guess = wantsResults ? last : { ...last, results: [] };
    this.asked.set(id, { use, wantsResults, guess });
    return guess;
  };

  startRound(): void {
    this.asked.clear();
  }

  /** Takes TypeScript's answers, and says whether every guess was right. */
  async confirm({ checker, program }: Project, folder: string, files: readonly SourceFile[]): Promise<boolean> {
    const answersIn = async ({ module, path, bodyOffset }: SourceFile): Promise<boolean> => {
      // Each step's last mention, which comes after its import.
      const starts = new Map(
        module?.quotes?.flatMap(({ field, shape, start }) => (field === "use" ? [[shape, start]] : [])),
      );
      const tree = starts.size > 0 ? await program.getSourceFile(join(folder, path)) : undefined;
      const verdicts = [...starts].map(async ([id, start]) => {
        const question = this.asked.get(id);
        const call = tree && innermost(tree, bodyOffset + start, SyntaxKind.CallExpression);
        if (!question || !call) return true;
        const result = await resultOf(checker, await checker.getTypeAtLocation(call), question.wantsResults);
        this.known.set(id, { use: question.use, result });
        return JSON.stringify(result) === JSON.stringify(question.guess);
      });
      return (await Promise.all(verdicts)).every(Boolean);
    };
    this.known = new Map([...this.known].filter(([id]) => this.asked.has(id)));
    if (this.asked.size === 0) return true;
    return (await Promise.all(files.filter(({ module }) => module?.quotes).map(answersIn))).every(Boolean);
  }
}
