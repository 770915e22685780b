import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "@playwright/test";
import { oneLine } from "../common/base/text.ts";
import type { Diagram } from "../common/diagram/model.ts";
import { readStore, storeOf } from "../common/diagram/testing/stores.ts";
import { KIND_NAMES } from "../common/kinds/shape.ts";
import { mermaidOf } from "../main/convert/describe/mermaid.ts";
import { ELECTRON, ROOT } from "./support/launch.ts";
import { expect, sample, test } from "./support/test.ts";

test.skip(ELECTRON !== undefined, "Mermaid is run in Chromium");

const HOSTILE = [
  'a"] --> b["c',
  "end",
  "<img src=x onerror=alert(1)><b>bold</b>",
  "`**bold** _slanted_ [link](x)`",
  "1. item",
  "- item",
  "--- x --- www.example.com",
  "%%{init: {'theme': 'dark'}}%% %% comment",
  "style n1 fill:#f00;",
  "go direction TB now",
  "#quot; #35; &amp; &#60; ﬂ°°60¶ß",
  "$$x^2$$ fa:fa-user",
  "one\nclick n1 call alert()",
  "back\\slash\\n | pipe ; {} () [] @{ shape: x }",
  "日本語 😀 é \u202e",
];

/** Has Mermaid parse and draw a diagram, and gives the labels as they show, with any elements made of them. */
async function drawerIn(browser: Browser) {
  const page = await browser.newPage();
  await page.addScriptTag({ path: join(ROOT, "node_modules/mermaid/dist/mermaid.min.js") });
  return (diagram: Diagram) =>
    page.evaluate(async (text) => {
      await globalThis.mermaid.parse(text);
      document.body.innerHTML = "";
      document.body.innerHTML = (await globalThis.mermaid.render("picture", text)).svg;
      const texts = (selector: string) =>
        [...document.querySelectorAll(selector)]
          .map((label) => label.textContent?.replaceAll("\u2060", "").trim())
          .sort();
      const markup = [...document.querySelectorAll("span :not(p)")].map((element) => element.outerHTML);
      return { nodes: texts("span.nodeLabel"), edges: texts("span.edgeLabel"), markup };
    }, mermaidOf(diagram));
}

test("Mermaid draws every sample, and shows hostile labels as text", async ({ chromium }) => {
  const draw = await drawerIn(await chromium());
  for (const name of readdirSync(join(ROOT, "samples")).filter((file) => file.endsWith(".shapes"))) {
    const diagram = readStore(sample(name.replace(".shapes", "")));
    const labels = [...diagram.shapes.values()].map(({ id, label = id }) => oneLine(label)).sort();
    expect(await draw(diagram), name).toMatchObject({ nodes: labels, edges: { length: diagram.connectors.size } });
  }

  // Each is an id, and the label of a container, of a shape in it and of a connector.
  const shapes = HOSTILE.flatMap((label, index) => [
    [label, { kind: "group" }],
    [
      `inner${index}`,
      { label, in: label, kind: KIND_NAMES[index % KIND_NAMES.length], look: index % 2 ? "diamond" : "ellipse" },
    ],
  ]);
  const arrows = ["end", "none", "both"] as const;
  const links = HOSTILE.map((label, index) => ({
    from: "blank",
    to: `inner${index}`,
    label,
    arrow: arrows[index % 3],
  }));
  const loose = { from: "blank", to: [0, 0] } as const;
  const shown = HOSTILE.map(oneLine).sort();
  expect(await draw(storeOf({ blank: { label: "" }, ...Object.fromEntries(shapes) }, [...links, loose]))).toEqual({
    nodes: ["", ...shown, ...shown].sort(),
    edges: shown,
    markup: [],
  });
  expect((await draw(storeOf({}))).nodes).toEqual([]);
});
