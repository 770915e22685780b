import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import { freeNames } from "../../compiler/typescript/syntax/free-names.ts";
import { type Edit, replacing, walk } from "../../compiler/typescript/syntax/tree.ts";

/** A workflow's callbacks all take the step's context, and `noUnusedParameters` refuses those that have no use for it. */
export function unusedParameterEdits(code: string): Edit[] {
  const { program } = parseModule(code);
  const edits: Edit[] = [];
  walk(program, (node) => {
    if (node.type !== "ArrowFunctionExpression") return;
    const [only, second] = node.params;
    if (only?.type !== "Identifier" || second || code[only.start - 1] !== "(") return;
    const { start, end } = node;
    const expression = { ...node, params: [] };
    const used = freeNames({ ...program, body: [{ type: "ExpressionStatement", start, end, expression }] });
    if (!used.some(({ name }) => name === only.name)) edits.push(replacing(only, ""));
  });
  return edits;
}
