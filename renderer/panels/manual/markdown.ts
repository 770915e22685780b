// As much of Markdown as the pages under docs/ use.

export type Block =
  | { readonly type: "heading"; readonly level: number; readonly text: string }
  | { readonly type: "paragraph" | "code"; readonly text: string }
  | { readonly type: "list"; readonly isNumbered: boolean; readonly items: readonly (readonly Block[])[] }
  | { readonly type: "table"; readonly rows: readonly (readonly string[])[] };

export interface Inline {
  readonly type: "plain" | "code" | "strong" | "link";
  readonly text: string;
  readonly target?: string;
}

const ITEM = /^(?:-|\d+\.) /;
const FENCE = /^`{3,}/;
const HEADING = /^(#+) (.*)/;

function itemsOf(lines: readonly string[]): Block[][] {
  const items: string[][] = [];
  let indent = 0;
  for (const line of lines) {
    const marker = ITEM.exec(line)?.[0];
    if (marker) items.push([]);
    indent = marker?.length ?? indent;
    items.at(-1)?.push(line.slice(indent));
  }
  return items.map((item) => blocksOf(item.join("\n")));
}

function cellsOf(line: string): string[] {
  return line
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll("\\|", "|"));
}

export function blocksOf(text: string): Block[] {
  const lines = text.split(/\r?\n/);
  const takeWhile = (belongs: (line: string) => unknown): string[] => {
    const end = lines.findIndex((line) => !belongs(line));
    return lines.splice(0, end < 0 ? lines.length : end);
  };
  const blocks: Block[] = [];
  for (let first = lines.shift(); first !== undefined; first = lines.shift()) {
    const [heading, fence] = [HEADING.exec(first), FENCE.exec(first)?.[0]];
    if (heading) {
      blocks.push({ type: "heading", level: heading[1]?.length ?? 1, text: heading[2] ?? "" });
    } else if (fence) {
      blocks.push({ type: "code", text: takeWhile((line) => line !== fence).join("\n") });
      lines.shift();
    } else if (ITEM.test(first)) {
      const rest = takeWhile((line) => line === "" || line.startsWith(" ") || ITEM.test(line));
      blocks.push({ type: "list", isNumbered: !first.startsWith("-"), items: itemsOf([first, ...rest]) });
    } else if (first.startsWith("|")) {
      blocks.push({ type: "table", rows: [first, ...takeWhile((line) => line.startsWith("|")).slice(1)].map(cellsOf) });
    } else if (first.trim() !== "") {
      const rest = takeWhile((line) => line.trim() !== "" && !FENCE.test(line) && !ITEM.test(line));
      blocks.push({ type: "paragraph", text: [first, ...rest].join(" ") });
    }
  }
  return blocks;
}

export function inlinesOf(text: string): Inline[] {
  const pattern = /(`+)(.+?)\1(?!`)|\*\*(.+?)\*\*|\[([^\]]+)\]\(([^)]+)\)|\\(\W)|[^`*[\\]+|./g;
  return [...text.matchAll(pattern)].map(([whole, , code, strong, link, target, escaped]) => {
    if (code !== undefined) return { type: "code", text: code };
    if (strong !== undefined) return { type: "strong", text: strong };
    return link === undefined ? { type: "plain", text: escaped ?? whole } : { type: "link", text: link, target };
  });
}

/** What a link to a heading ends in. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
}
