import { join } from "node:path";
import type { Node } from "typescript/ast";
import type { Checker, Project } from "typescript/async";
import type { Quote } from "../names/module.ts";
import type { SourceFile } from "../names/source-file.ts";

/** How one sort of question is put to TypeScript. */
export interface Inquiry<Question, Answer> {
  /** The key of the question that a quoted field stands for, if any. */
  keyOf(quote: Quote): string | undefined;
  /** Nothing, if what is at that place cannot be asked about. */
  answerAt(checker: Checker, tree: Node, offset: number, question: Question): Promise<Answer> | undefined;
}

/** Answers that code is generated with, and that TypeScript then confirms or corrects at their places in that code. */
export class Guesses<Question extends { readonly use?: string }, Answer> {
  private readonly inquiry: Inquiry<Question, Answer>;
  private known = new Map<string, { readonly use?: string; readonly answer: Answer }>();
  private readonly asked = new Map<string, { readonly question: Question; readonly guess: Answer }>();

  constructor(inquiry: Inquiry<Question, Answer>) {
    this.inquiry = inquiry;
  }

  startRound(): void {
    this.asked.clear();
  }

  /** Takes TypeScript's answers, and says whether every guess was right. */
  async confirm({ checker, program }: Project, folder: string, files: readonly SourceFile[]): Promise<boolean> {
    const answersIn = async ({ module, path, bodyOffset }: SourceFile): Promise<boolean> => {
      // The last mention of each, which comes after its import.
      const starts = new Map<string, number>();
      for (const quote of module?.quotes ?? []) {
        const key = this.inquiry.keyOf(quote);
        if (key !== undefined) starts.set(key, quote.start);
      }
      const tree = starts.size > 0 ? await program.getSourceFile(join(folder, path)) : undefined;
      const verdicts = [...starts].map(async ([key, start]) => {
        const asked = this.asked.get(key);
        const answer =
          asked && tree && (await this.inquiry.answerAt(checker, tree, bodyOffset + start, asked.question));
        if (!asked || answer === undefined) return true;
        this.known.set(key, { use: asked.question.use, answer });
        return JSON.stringify(answer) === JSON.stringify(asked.guess);
      });
      return (await Promise.all(verdicts)).every(Boolean);
    };
    this.known = new Map([...this.known].filter(([key]) => this.asked.has(key)));
    if (this.asked.size === 0) return true;
    return (await Promise.all(files.filter(({ module }) => module?.quotes).map(answersIn))).every(Boolean);
  }

  /** `from` makes the guess out of the last answer about the same `use`. */
  protected guess(key: string, question: Question, from: (last: Answer | undefined) => Answer): Answer {
    const known = this.known.get(key);
    const guess = from(known?.use === question.use ? known?.answer : undefined);
    this.asked.set(key, { question, guess });
    return guess;
  }
}
