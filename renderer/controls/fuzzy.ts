import fuzzysort from "fuzzysort";

export interface Findable {
  readonly title: string;
  readonly detail?: string;
  readonly disabled?: boolean;
}

/** A match that needs the detail counts for this much of one in the title. */
const DETAIL_WEIGHT = 0.5;
/** A disabled item that scores this still beats looser ones, or Enter would run a command that was not meant. */
const CLOSE = 0.5;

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
  return items
    .flatMap((item) => {
      const score = scoreOf(item);
      return score === undefined ? [] : [{ item, rank: (score < CLOSE ? 4 : 0) + (item.disabled ? 2 : 0) - score }];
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
