import { titleOf } from "../../base/text.ts";
import { ancestorsOf, type Shape } from "../../diagram/model.ts";
import type { DiagramStore } from "../../diagram/store.ts";
import { kindOf } from "../../kinds/traits.ts";
import { element, escaped, type Picture } from "../svg.ts";
import type { Theme } from "../theme.ts";
import { SCRIPT } from "./script.ts";
import { styleOf } from "./style.ts";

/** The page can fetch nothing, whatever a diagram holds. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function button(attributes: Readonly<Record<string, string>>, text: string): string {
  return element("button", { type: "button", ...attributes }, escaped(text));
}

/** What a click on a shape shows. A container lists its members, which is the way to those that are collapsed. */
function sectionOf(store: DiagramStore, shape: Shape): string {
  const link = (other: Shape): string => button({ "data-show": other.id }, titleOf(other));
  const members = store.membersOf(shape.id).map((member) => element("li", {}, link(member)));
  const around = ancestorsOf(store, shape).reverse().map(link).join(" › ");
  const parts = [
    element("h2", { dir: "auto" }, escaped(titleOf(shape))),
    element("p", {}, `${escaped(kindOf(shape).words.noun)}${around && ` in ${around}`}`),
    shape.code ? element("pre", { tabindex: 0 }, element("code", {}, escaped(shape.code))) : "",
    members.length > 0 ? element("ul", {}, members.join("")) : "",
  ];
  return element("section", { "data-of": shape.id, hidden: "" }, parts.join(""));
}

/** A picture as one HTML file, with pan, zoom and each shape's code on a click. */
export function pageOf({ svg }: Picture, store: DiagramStore, title: string, theme: Theme): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<style>${styleOf(theme)}</style>
</head>
<body>
<main>
${svg}<header><h1>${escaped(title)}</h1> Click a shape to read its code. Drag to move, scroll to zoom.</header>
<nav aria-label="Zoom">
${button({ id: "out", "aria-label": "Zoom out" }, "−")}
${button({ id: "fit" }, "Fit")}
${button({ id: "in", "aria-label": "Zoom in" }, "+")}
</nav>
</main>
<aside hidden aria-live="polite">
${button({ id: "close", "aria-label": "Close" }, "×")}
${[...store.shapes.values()].map((shape) => sectionOf(store, shape)).join("\n")}
</aside>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
