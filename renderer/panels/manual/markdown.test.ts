import { expect, test } from "vitest";
import { type Block, blocksOf, inlinesOf } from "./markdown.ts";
import { PAGES } from "./pages.ts";

function proseOf(block: Block): string[] {
  if (block.type === "list") return block.items.flat().flatMap(proseOf);
  if (block.type === "table") return block.rows.flat();
  return block.type === "code" ? [] : [block.text];
}

test("a list's item holds its code", () => {
  expect(blocksOf("1. Write\n   this:\n\n   ```ts\n   if (a)\n     b();\n   ```\n\n2. Run\n\nDone")).toMatchObject([
    {
      isNumbered: true,
      items: [[{ text: "Write this:" }, { type: "code", text: "if (a)\n  b();" }], [{ text: "Run" }]],
    },
    { type: "paragraph", text: "Done" },
  ]);
});

test.each([...PAGES.keys()])("%s uses no Markdown that the app would show raw", (name) => {
  const prose = blocksOf(PAGES.get(name) ?? "").flatMap(proseOf);
  const plain = prose.map((text) =>
    inlinesOf(text)
      .map((part) => (part.type === "plain" ? part.text : "…"))
      .join(""),
  );
  expect(plain.filter((text) => /`|\*\*|\]\(|^[#>] |---|!…/.test(text))).toEqual([]);
});
