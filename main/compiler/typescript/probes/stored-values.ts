import { join } from "node:path";
import { isBinaryExpression, isPropertyAssignment, type Node } from "typescript/ast";
import { type Checker, type Project, TypeFlags } from "typescript/async";
import type { Quote } from "../names/module.ts";
import type { SourceFile } from "../names/source-file.ts";
import { nodesAround } from "./nodes.ts";

const NOTHING = TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void;

/** The expression that is stored under the name at a position: by `packet.name = …`, or by `{ name: … }`. */
export function storedAt(tree: Node, position: number): Node | undefined {
  const store = nodesAround(tree, position).findLast((node) => isBinaryExpression(node) || isPropertyAssignment(node));
  return (
    store && (isBinaryExpression(store) ? store.right : isPropertyAssignment(store) ? store.initializer : undefined)
  );
}

async function isNeverEmpty(checker: Checker, value: Node): Promise<boolean> {
  const type = await checker.getTypeAtLocation(value);
  return (type.isUnionType() ? await type.getTypes() : [type]).every(({ flags }) => !(flags & NOTHING));
}

function keyOf(step: string, key?: unknown): string {
  return JSON.stringify([step, key]);
}

function keyOfQuote({ shape, field, isKey, path = [] }: Quote): string {
  return field === "into" ? keyOf(shape) : isKey && path.length === 2 ? keyOf(shape, path[1]) : "";
}

/** Whether what a step stores in a field is never null or undefined. It is asked of TypeScript in rounds. */
export class StoredValues {
  private doubtful = new Set<string>();
  private readonly asked = new Set<string>();

  readonly isSure = (step: string, key?: string): boolean => {
    this.asked.add(keyOf(step, key));
    return !this.doubtful.has(keyOf(step, key));
  };

  startRound(): void {
    this.asked.clear();
  }

  /** Takes TypeScript's answers, and says whether every guess was right. */
  async confirm({ checker, program }: Project, folder: string, files: readonly SourceFile[]): Promise<boolean> {
    const doubtful = new Set<string>();
    const answerIn = async ({ module, path, bodyOffset }: SourceFile): Promise<void> => {
      const quotes = module?.quotes?.filter((quote) => this.asked.has(keyOfQuote(quote))) ?? [];
      const tree = quotes.length > 0 ? await program.getSourceFile(join(folder, path)) : undefined;
      const answer = async (quote: Quote): Promise<void> => {
        const value = tree && storedAt(tree, bodyOffset + quote.start);
        if (value && !(await isNeverEmpty(checker, value))) doubtful.add(keyOfQuote(quote));
      };
      await Promise.all(quotes.map(answer));
    };
    if (this.asked.size > 0) await Promise.all(files.filter(({ module }) => module?.quotes).map(answerIn));
    const isSettled = [...this.asked].every((key) => doubtful.has(key) === this.doubtful.has(key));
    this.doubtful = doubtful;
    return isSettled;
  }
}
