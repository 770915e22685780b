import type { Project } from "typescript/async";
import type { Signature } from "./declarations.ts";
import { type Layout, renamed, specifierFor } from "./generate.ts";
import type { Binding } from "./scopes.ts";

export const PROBE_FILE = "step-types.ts";

// `any` and `unknown` may hold a promise, so they count as one.
const PRELUDE = `type Arity<Args> = Args extends [] ? 0 : Args extends [unknown?] ? 1 : 2;
type Waits<Result> = unknown extends Result ? true : [Extract<Result, PromiseLike<unknown>>] extends [never] ? (void extends Result ? "void" : false) : true;
type Probe<Step> = [Step] extends [(...args: infer Args) => infer Result] ? \`\${Arity<Args>} \${Waits<Result>}\` : "1 false";
`;

/**
 * The signatures that a step's text does not show. Linking guesses them, a file of types puts the question
 * to TypeScript, and linking is repeated until the guesses were right.
 */
export class StepTypes {
  private known = new Map<string, Required<Signature>>();
  private asked: Binding[] = [];
  private positions: number[] = [];

  /** The last answer, or a guess. */
  readonly signatureOf = (step: Binding): Required<Signature> => {
    const { arity, returnsPromise } = step.signature ?? {};
    if (arity !== undefined && returnsPromise !== undefined) return { arity, returnsPromise };
    this.asked.push(step);
    const known = this.known.get(step.shape.id);
    return { arity: arity ?? known?.arity ?? 1, returnsPromise: returnsPromise ?? known?.returnsPromise ?? false };
  };

  startRound(): void {
    this.asked = [];
  }

  questions(layout: Layout): string {
    let text = PRELUDE;
    this.positions = this.asked.map(({ name, shape }, index) => {
      text += `import type { ${renamed(name, `step${index}`)} } from ${specifierFor(PROBE_FILE, layout.fileOf(shape))};\ntype `;
      const position = text.length;
      text += `Answer${index} = Probe<typeof step${index}>;\n`;
      return position;
    });
    return text;
  }

  /** Takes TypeScript's answers, and says whether every guess was right. */
  async confirm(project: Project, probePath: string): Promise<boolean> {
    const asked = [...this.asked];
    const guesses = asked.map(this.signatureOf);
    const types = asked.length > 0 ? await project.checker.getTypeAtPosition(probePath, this.positions) : [];
    this.known = new Map();
    for (const [index, { shape, resultHidden }] of asked.entries()) {
      const type = types[index];
      const [arity = "1", waits = "false"] = type?.isStringLiteralType() ? type.value.split(" ") : [];
      this.known.set(shape.id, {
        arity: Number(arity),
        returnsPromise: waits === "true" || (waits === "void" && resultHidden === true),
      });
    }
    return JSON.stringify(asked.map(this.signatureOf)) === JSON.stringify(guesses);
  }
}
