import type { ToolboxItem, ToolboxSection } from "../../../common/protocol/toolbox.ts";

export interface Listed {
  readonly item: ToolboxItem;
  readonly section: ToolboxSection;
}

/** An item with its text in small letters, so that a search need not convert any. */
export interface Entry extends Listed {
  readonly name: string;
  /** Its name, and that of its section. */
  readonly placed: string;
  /** The words of its description, each after a space. */
  readonly described: string;
}

export function entriesOf(sections: readonly ToolboxSection[]): Entry[] {
  return sections.flatMap((section) =>
    section.items.map((item) => {
      const name = item.name.toLowerCase();
      const described = ` ${item.description ?? ""}`.toLowerCase().replace(/[\s("'/-]+/g, " ");
      return { item, section, name, placed: `${name} ${section.title.toLowerCase()}`, described };
    }),
  );
}

/**
 * The entries that hold every word typed, the likeliest first. Equals keep their order. Loose letters do not match, as
 * they do in the palette: among thousands of descriptions, nearly all would.
 */
export function search(entries: readonly Entry[], typed: string): Entry[] {
  const words: string[] = typed.toLowerCase().match(/[^\s#]+/g) ?? [];
  const [whole, starts] = [words.join(""), words.map((word) => ` ${word}`)];
  const holdsAll = (text: string): boolean => words.every((word) => text.includes(word));
  const rankOf = ({ name, placed, section: { origin } }: Entry): number => {
    if (name.startsWith(whole)) return name.length === whole.length ? 0 : 1;
    const isNamed = holdsAll(placed);
    if (isNamed && words.includes(name)) return 2;
    // The few things that were made to be steps go before the many that can be.
    const base = origin === "package" || origin === "node" || origin === "file" ? 6 : 3;
    return base + (holdsAll(name) ? 0 : isNamed ? 1 : 2);
  };
  const ranks = Array.from({ length: 9 }, (): Entry[] => []);
  for (const entry of entries)
    if (words.every((word, at) => entry.placed.includes(word) || entry.described.includes(starts[at] ?? word)))
      ranks[rankOf(entry)]?.push(entry);
  return ([] as Entry[]).concat(...ranks);
}
