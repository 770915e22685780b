import { join } from "node:path";
import type { Project } from "typescript/async";
import type { Layout, SourceFile } from "../names/source-file.ts";
import { AnswerTypes } from "./answer-types.ts";
import { CallTypes } from "./call-types.ts";
import { PROBE_FILE, StepTypes } from "./step-types.ts";
import { StoredValues } from "./stored-values.ts";
import { ToolTypes } from "./tool-types.ts";

/** The last answers, or guesses. */
export interface Guesses {
  readonly signatureOf: StepTypes["signatureOf"];
  readonly callResultOf: CallTypes["resultOf"];
  readonly storesValue: StoredValues["isSure"];
  readonly answerTypeOf: AnswerTypes["typeOf"];
  readonly toolSignatureOf: ToolTypes["signatureOf"];
}

/** All that linking asks of the type checker. It guesses, and is repeated until the guesses were right. */
export class Probes {
  private readonly steps = new StepTypes();
  private readonly calls = new CallTypes();
  private readonly stored = new StoredValues();
  private readonly answers = new AnswerTypes();
  private readonly tools = new ToolTypes();

  startRound(): Guesses {
    for (const probe of [this.steps, this.calls, this.stored, this.answers, this.tools]) probe.startRound();
    return {
      signatureOf: this.steps.signatureOf,
      callResultOf: this.calls.resultOf,
      storesValue: this.stored.isSure,
      answerTypeOf: this.answers.typeOf,
      toolSignatureOf: this.tools.signatureOf,
    };
  }

  /** The path and the text of the file that asks what the generated code does not. */
  questions(layout: Layout): [string, string] {
    return [PROBE_FILE, this.steps.questions(layout)];
  }

  /** Takes TypeScript's answers, and says whether every guess was right. The files are in `folder`. */
  async confirm(project: Project, folder: string, files: readonly SourceFile[]): Promise<boolean> {
    const inFiles = [this.calls, this.stored, this.answers, this.tools].map((probe) =>
      probe.confirm(project, folder, files),
    );
    return (await Promise.all([this.steps.confirm(project, join(folder, PROBE_FILE)), ...inFiles])).every(Boolean);
  }
}
