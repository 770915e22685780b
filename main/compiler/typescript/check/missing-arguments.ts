import { join } from "node:path";
import { isCallExpression } from "typescript/ast";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { takesScalar } from "../../../../common/base/json-schema.ts";
import { listOf } from "../../../../common/base/text.ts";
import { parametersOf } from "../probes/call-form.ts";
import { nodesAround } from "../probes/nodes.ts";
import type { Checked } from "./type-declarations.ts";

const WRONG_COUNT = new Set(["TS2554", "TS2555"]);

async function named(diagnostic: Diagnostic, { project, folder, files }: Checked): Promise<Diagnostic> {
  const { code, field, shape, message } = diagnostic;
  // TypeScript's count includes what is spread.
  const count = field === "use" && WRONG_COUNT.has(code) && /Expected [^,]+, but got (\d+)\.$/.exec(message);
  if (!count) return diagnostic;
  const { checker, program } = project;
  for (const file of files) {
    const quote = file.module?.quotes?.findLast((one) => one.shape === shape && one.field === "use");
    const tree = quote && (await program.getSourceFile(join(folder, file.path)));
    const call = quote && tree && nodesAround(tree, file.bodyOffset + quote.start).findLast(isCallExpression);
    if (!call) continue;
    const signatures = await (await checker.getTypeAtLocation(call.expression)).getCallSignatures();
    const overloads = await Promise.all(signatures.map((signature) => parametersOf(checker, signature, 0)));
    const [fewest = []] = overloads
      .map((parameters) => parameters.slice(Number(count[1])).filter(({ isOptional }) => !isOptional))
      .sort((a, b) => a.length - b.length || Number(takesScalar(b[0]?.schema)) - Number(takesScalar(a[0]?.schema)));
    if (fewest.length === 0) break;
    return {
      ...diagnostic,
      message: `${message.slice(0, count.index)}Fill in ${listOf(fewest.map(({ name }) => name))}.`,
    };
  }
  return diagnostic;
}

/** Where a step passes too few arguments, names the parameters in place of TypeScript's count. */
export function withMissingArguments(diagnostics: readonly Diagnostic[], checked: Checked): Promise<Diagnostic[]> {
  return Promise.all(diagnostics.map((diagnostic) => named(diagnostic, checked)));
}
