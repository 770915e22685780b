import fuzzysort from "fuzzysort";

export interface Findable {
  readonly title: string;
  readonly detail?: string;
  readonly disabled?: boolean;
}

/** A match that needs the detail counts for this much of one in the title. */
const DETAIL_WEIGHT = 0.5;

/** The items that hold the letters typed, the best first. Equals keep their order. */
export function bestMatches<Item extends Findable>(items: readonly Item[], typed: string): Item[] {
  const query = typed.trim();
  const scoreOf = ({ title, detail }: Item): number | undefined => {
    if (query === "") return 1;
    const inTitle = fuzzysort.single(query, title);
    if (inTitle || !detail) return inTitle?.score;
    const inBoth = fuzzysort.single(query, `${title} ${detail}`);
    return inBoth ? inBoth.score * DETAIL_WEIGHT : undefined;
  };
  // What holds the very words comes first even if it is disabled, or Enter would run a command that was not meant.
  const words = query.toLowerCase().split(/\s+/);
  const holdsWords = ({ title, detail = "" }: Item): boolean =>
    words.every((word) => `${title} ${detail}`.toLowerCase().includes(word));
  return items
    .flatMap((item) => {
      const score = scoreOf(item);
      return score === undefined ? [] : [{ item, rank: (holdsWords(item) ? 0 : 4) + (item.disabled ? 2 : 0) - score }];
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

/** A title in pieces, with those that matched passed through `mark`. */
export function withMatchesMarked<Marked>(
  title: string,
  typed: string,
  mark: (text: string, index: number) => Marked,
): (string | Marked)[] {
  return fuzzysort.single(typed.trim(), title)?.highlight(mark) ?? [title];
}
