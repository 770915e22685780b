const turns = new WeakMap<object, Promise<unknown>>();

/** Saves and reloads of one tab take turns, so that none mistakes another's write for someone else's. */
export function inTurn<Result>(tab: object, work: () => Promise<Result>): Promise<Result> {
  const result = (turns.get(tab) ?? Promise.resolve()).then(work);
  turns.set(
    tab,
    result.catch(() => undefined),
  );
  return result;
}
