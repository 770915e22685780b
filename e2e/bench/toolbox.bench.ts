import { expect, shapesText, test } from "../support/test.ts";
import { median, percentile, report } from "./measure.ts";

const VERBS = ["read", "write", "parse", "format", "merge", "find", "sort", "check", "count", "send"];
const NOUNS = ["Order", "Date", "Table", "Price", "User", "File", "Route", "Token", "Image", "Report"];
const EXPORTS = 10_000;

const declarations = Array.from({ length: EXPORTS }, (_, index) => {
  const [verb, noun] = [VERBS[index % 10], NOUNS[Math.floor(index / 10) % 10]];
  const comment = `Will ${verb} the given ${noun.toLowerCase()} as variant ${index} does, and give a copy of the result that the caller is free to keep or change.`;
  return `/** ${comment} */\nexport function ${verb}${noun}${index}(value: string): string;`;
});

test("a search of the toolbox", async ({ start }) => {
  const { page } = await start({
    "node_modules/many/package.json": JSON.stringify({ name: "many", version: "1.0.0", type: "module" }),
    "node_modules/many/index.js": "",
    "node_modules/many/index.d.ts": declarations.join("\n"),
    "a.shapes": `${shapesText({})}dependencies: { many: "1" }\n`,
  });
  const box = page.getByLabel("Search the toolbox");
  await box.fill("sendReport9999");
  await expect(page.getByRole("option")).toHaveText(["sendReport9999 many"], { timeout: 120_000 });
  await expect(page.locator(".toolbox-panel")).toHaveAttribute("aria-busy", "false");

  // From the input event until the rows are in the page and laid out.
  await box.evaluate((input) => {
    const costs: number[] = [];
    let begun = 0;
    addEventListener("input", () => (begun = performance.now()), true);
    new MutationObserver(() => {
      input.parentElement?.getBoundingClientRect();
      if (begun) costs.push(performance.now() - begun);
      begun = 0;
    }).observe(input.parentElement, { childList: true, subtree: true, characterData: true, attributes: true });
    Object.assign(globalThis, { costs });
  });
  for (let round = 0; round < 3; round++)
    for (const query of ["e", "readOrder12", "price merge", "copy of the result", "variant 77", "zzz"]) {
      await page.keyboard.press("ControlOrMeta+A");
      await page.keyboard.type(query, { delay: 40 });
    }
  const costs: number[] = await page.evaluate("costs");
  expect(costs.length).toBeGreaterThan(40);
  const frame = { baseline: 1000 / 60, against: "a frame", atMost: 1 };
  report({ work: "A key in the toolbox's search, 10,000 exports: median", ours: median(costs), ...frame });
  report({
    work: "A key in the toolbox's search, 10,000 exports: 95th percentile",
    ours: percentile(costs, 0.95),
    ...frame,
  });
});
