import { type Class, parseSync, Visitor } from "oxc-parser";

/** Spares most bundles a parse. Text in a string or a comment can match too, so this decides nothing. */
const MAY_RENAME = /\bclass (_|[\w$]+\d\b)|\d = class\b/;

/** Whether a bundle has a class whose name looks like esbuild's way around a clash, which would change its `name`. */
export function hasRenamedClass(code: string): boolean {
  if (!MAY_RENAME.test(code)) return false;
  let found = false;
  const checkName = ({ id }: Class): void => {
    found ||= /^_|\d$/.test(id?.name ?? "");
  };
  new Visitor({
    ClassDeclaration: checkName,
    ClassExpression: checkName,
    "ClassExpression:exit": ({ start }) => {
      found ||= /\d = $/.test(code.slice(Math.max(0, start - 4), start));
    },
  }).visit(parseSync("bundle.mjs", code).program);
  return found;
}
