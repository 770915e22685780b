import type { Directive, Statement } from "oxc-parser";
import { parseModule } from "../../typescript/syntax/analyze.ts";

export interface WrittenFunction {
  readonly name: string;
  readonly comment: string;
}

const FUNCTIONS = new Set([
  "FunctionDeclaration",
  "TSDeclareFunction",
  "FunctionExpression",
  "ArrowFunctionExpression",
]);

function functionsDeclaredBy(statement: Directive | Statement): string[] {
  const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  if (node?.type === "ExportDefaultDeclaration") {
    const { declaration } = node;
    return FUNCTIONS.has(declaration.type) ? [("id" in declaration && declaration.id?.name) || "default"] : [];
  }
  if (node?.type === "FunctionDeclaration" || node?.type === "TSDeclareFunction") return node.id ? [node.id.name] : [];
  if (node?.type !== "VariableDeclaration") return [];
  return node.declarations.flatMap(({ id, init }) =>
    id.type === "Identifier" && init && FUNCTIONS.has(init.type) ? id.name : [],
  );
}

/** The functions that a module's text declares and exports, with their doc comments. It needs no types. */
export function writtenFunctions(code: string): WrittenFunction[] {
  if (!code.includes("export")) return [];
  const { program, comments, module } = parseModule(code);
  const commentsByNext = new Map(
    comments
      .filter(({ type, value }) => type === "Block" && value.startsWith("*"))
      .map(({ end, value }) => [end + code.slice(end, end + 80).search(/\S/), value]),
  );
  const declared = new Map<string, string>();
  for (const statement of program.body) {
    const comment = commentsByNext
      .get(statement.start)
      ?.replace(/^[ \t]*\* ?/gm, "")
      .replace(/^\s*@[\s\S]*/m, "");
    for (const name of functionsDeclaredBy(statement)) declared.set(name, declared.get(name) || (comment ?? ""));
  }
  const exported = module.staticExports
    .flatMap(({ entries }) => entries)
    .flatMap(({ exportName, localName, moduleRequest, isType }): [string, string][] => {
      const comment = moduleRequest || isType ? undefined : declared.get(localName.name ?? "default");
      return comment === undefined ? [] : [[exportName.name ?? "default", comment]];
    });
  return [...new Map(exported)].map(([name, comment]) => ({ name, comment }));
}
