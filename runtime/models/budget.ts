// Limits the tokens that a run spends.

/** The run has used its tokens. */
export class TokenBudgetError extends Error {
  override readonly name = "TokenBudgetError";
}

function* budgetsFrom(innermost: TokenBudget | undefined): Generator<TokenBudget> {
  for (let budget = innermost; budget; budget = budget.within) yield budget;
}

/** A run's options with a budget of its own, which also draws on that of its caller. */
export function withTokenBudget<Options extends ExecuteOptions>(options: Options | undefined, tokens: number): Options {
  return { ...options, budget: { tokens, within: options?.budget } } as Options;
}

export function throwIfSpent(innermost: TokenBudget | undefined): void {
  for (const { tokens, used = 0 } of budgetsFrom(innermost))
    if (used >= tokens) throw new TokenBudgetError(`The run has used ${used} tokens, and its budget is ${tokens}.`);
}

export function spend(innermost: TokenBudget | undefined, tokens: number): void {
  for (const budget of budgetsFrom(innermost)) budget.used = (budget.used ?? 0) + tokens;
}
