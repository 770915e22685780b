import { type Label, negated, type Statement } from "../emit/statements.ts";

/** An early exit reads better than an `else` around more statements than this. */
const LONGEST_ELSE = 10;

function endsInJump(statements: readonly Statement[], labels: readonly Label[]): boolean {
  const last = statements.at(-1);
  return last?.type === "jump" && labels.includes(last.label);
}

function tidyOne(statement: Statement, ends: readonly Label[]): Statement {
  switch (statement.type) {
    case "block":
      return { ...statement, body: tidy(statement.body, [...ends, statement.label]) };
    case "loop":
      return { ...statement, body: tidy(statement.body, [statement.label]), exits: ends };
    case "try":
      return { ...statement, handler: tidy(statement.handler, ends) };
    case "if": {
      const [body, otherwise] = [tidy(statement.body, ends), tidy(statement.otherwise, ends)];
      const flips = body.length === 0 && otherwise.length > 0;
      return flips
        ? { ...statement, condition: negated(statement.condition), body: otherwise, otherwise: [] }
        : { ...statement, body, otherwise };
    }
    default:
      return statement;
  }
}

/** Removes the jumps that lead where control goes anyway, using `else` where that helps. `ends` names the place after the statements. */
export function tidy(statements: readonly Statement[], ends: readonly Label[]): Statement[] {
  let kept = endsInJump(statements, ends) ? statements.slice(0, -1) : [...statements];
  const split = kept.findIndex(
    (statement, index) =>
      kept.length - index <= LONGEST_ELSE && statement.type === "if" && endsInJump(statement.body, ends),
  );
  const chosen = kept[split];
  if (chosen?.type === "if") kept = [...kept.slice(0, split), { ...chosen, otherwise: kept.slice(split + 1) }];
  const endsAfter = (statement: Statement, next: Statement | undefined): readonly Label[] => {
    if (!next) return ends;
    // An `if` need not end in the jump that follows it.
    return next.type === "jump" && statement.type === "if" && statement.body.length > 1 ? [next.label] : [];
  };
  return kept.map((statement, index) => tidyOne(statement, endsAfter(statement, kept[index + 1])));
}
