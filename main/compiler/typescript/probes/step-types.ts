import type { Project, Type } from "typescript/async";
import type { Binding } from "../names/scopes.ts";
import { type Layout, renamed, specifierFor } from "../names/source-file.ts";
import type { Signature } from "../syntax/declarations.ts";

export const PROBE_FILE = "step-types.ts";

/** Among the results, stands for a type such as `string`, whose values cannot be listed. */
export const OTHER_VALUES = "*";

export interface StepSignature extends Required<Signature> {
  /** The literal values among what it can return, as source text, and `OTHER_VALUES`. Listed only if asked for. */
  readonly results: readonly string[];
}

// `any` and `unknown` may hold a promise, so they count as one.
const PRELUDE = `type Arity<Args> = Args extends [] ? 0 : Args extends [unknown?] ? 1 : 2;
type Waits<Result> = unknown extends Result ? true : [Extract<Result, PromiseLike<unknown>>] extends [never] ? (void extends Result ? "void" : false) : true;
type Generates<Result> = unknown extends Result ? false : [Result] extends [never] ? false : [Result] extends [Generator<unknown, unknown, undefined>] ? "sync" : [Result] extends [AsyncGenerator<unknown, unknown, undefined>] ? "async" : false;
type Outcome<Result> = Result extends Generator<unknown, infer Last, never> | AsyncGenerator<unknown, infer Last, never> ? (unknown extends Last ? never : Last) : Awaited<Result>;
type Probe<Step> = [Step] extends [(...args: infer Args) => infer Result] ? \`\${Arity<Args>} \${Waits<Result>} \${Generates<Result>}\` : "1 false";
type Spelt<Value> = Value extends string ? \`"\${Value}\` : Value extends number | boolean | null | undefined ? \`\${Value}\` : string extends Value ? string : never;
type Results<Step> = [Step] extends [(...args: never) => infer Result] ? (unknown extends Result ? never : Spelt<Outcome<Result>>) : [Step] extends [{ _output: infer Parsed }] ? Spelt<Parsed> : never;
`;

async function literalsOf(type: Type | undefined): Promise<string[]> {
  const members = type?.isUnionType() ? await type.getTypes() : [type];
  const spelt = members.flatMap((member) => (member?.isStringLiteralType() ? member.value : OTHER_VALUES));
  return spelt.map((text) => (text.startsWith('"') ? JSON.stringify(text.slice(1)) : text)).sort();
}

/**
 * The signatures that a step's text does not show. Linking guesses them, a file of types puts the question
 * to TypeScript, and linking is repeated until the guesses were right.
 */
export class StepTypes {
  private known = new Map<string, StepSignature>();
  private asked: { step: Binding; wantsResults: boolean; guess: StepSignature }[] = [];
  private positions: number[] = [];

  /** The last answer, or a guess. */
  readonly signatureOf = (step: Binding, wantsResults: boolean): StepSignature => {
    const guess = this.guess(step, wantsResults);
    if (wantsResults || step.signature?.arity === undefined || step.signature.returnsPromise === undefined)
      this.asked.push({ step, wantsResults, guess });
    return guess;
  };

  private guess({ shape, signature }: Binding, wantsResults: boolean): StepSignature {
    const known = this.known.get(shape.id);
    return {
      arity: signature?.arity ?? known?.arity ?? 1,
      returnsPromise: signature?.returnsPromise ?? known?.returnsPromise ?? false,
      generator: signature?.generator ?? known?.generator ?? false,
      results: (wantsResults && known?.results) || [],
    };
  }

  startRound(): void {
    this.asked = [];
  }

  questions(layout: Layout): string {
    let text = PRELUDE;
    this.positions = this.asked.flatMap(({ step: { name, shape } }, index) => {
      text += `import type { ${renamed(name, `step${index}`)} } from ${specifierFor(PROBE_FILE, layout.fileOf(shape))};\n`;
      return ["Probe", "Results"].map((question) => {
        const position = text.length + "type ".length;
        text += `type ${question}${index} = ${question}<typeof step${index}>;\n`;
        return position;
      });
    });
    return text;
  }

  /** Takes TypeScript's answers, and says whether every guess was right. */
  async confirm(project: Project, probePath: string): Promise<boolean> {
    const types = this.asked.length > 0 ? await project.checker.getTypeAtPosition(probePath, this.positions) : [];
    const answers = this.asked.map(async ({ step, wantsResults }, index): Promise<[string, StepSignature]> => {
      const type = types[2 * index];
      const [arity = "1", waits = "false", generates] = type?.isStringLiteralType() ? type.value.split(" ") : [];
      const returnsPromise = waits === "true" || (waits === "void" && step.resultHidden === true);
      const generator = (generates === "sync" || generates === "async") && generates;
      return [
        step.shape.id,
        {
          arity: Number(arity),
          returnsPromise,
          generator,
          results: wantsResults ? await literalsOf(types[2 * index + 1]) : [],
        },
      ];
    });
    this.known = new Map(await Promise.all(answers));
    return this.asked.every(
      ({ step, wantsResults, guess }) => JSON.stringify(this.guess(step, wantsResults)) === JSON.stringify(guess),
    );
  }
}
