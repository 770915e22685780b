import { groupBy } from "../../../common/base/graph.ts";
import { oneLine } from "../../../common/base/text.ts";
import { roleOf } from "../../../common/diagram/meaning.ts";
import {
  type Connector,
  compareText,
  type Diagram,
  isContainer,
  labelOf,
  type Shape,
} from "../../../common/diagram/model.ts";
import { connectorCaption } from "../../../common/geometry/lettering.ts";
import { kindOf } from "../../../common/kinds/traits.ts";

const LOOK_BRACKETS = new Map([
  ["diamond", "{}"],
  ["ellipse", "([])"],
]);

/**
 * Mermaid finds markup, Markdown, formulas, icons and directives even between quotes, so all but plain words and
 * harmless punctuation is written as entities. It takes any line with "direction LR" in it for that statement.
 */
const SPECIAL = /[^\p{L}\p{M}\p{N} ?,'.-]|(?<=direction) |(?<!\p{L})[.-]|(?<=www)\./giu;
/** Mermaid's own stand-ins for `&` and `;`, which it replaces in the finished picture. A word joiner parts them. */
const STAND_IN = /\ufb02(?=°)|¶(?=ß)/g;

function quoted(text: string): string {
  const plain = oneLine(text).replace(STAND_IN, "$&\u2060");
  return `"${plain.replace(SPECIAL, (character) => `#${character.codePointAt(0)};`) || " "}"`;
}

function arrowOf(diagram: Diagram, connector: Connector): string {
  if (connector.arrow === "none") return "-.-";
  if (connector.arrow === "both") return "<-.->";
  return { step: "-->", reference: "==>", documentation: "-.->" }[roleOf(diagram, connector)];
}

/** A flowchart, in which containers are subgraphs. A connector with a free end is left out. */
export function mermaidOf(diagram: Diagram): string {
  const shapes = [...diagram.shapes.values()].sort((a, b) => compareText(a.id, b.id));
  // An id could be a keyword, so nodes are numbered.
  const nodes = new Map<unknown, string>(shapes.map(({ id }, index) => [id, `n${index + 1}`]));
  const members = groupBy(shapes, (shape) => shape.in);
  const linesOf = (shape: Shape, indent: string): string[] => {
    const [node, label] = [nodes.get(shape.id), quoted(labelOf(shape))];
    const inner = members.get(shape.id)?.flatMap((member) => linesOf(member, `${indent}  `));
    if (inner) return [`${indent}subgraph ${node}[${label}]`, ...inner, `${indent}end`];
    const pair =
      (!isContainer(shape) && (kindOf(shape).drawing.mermaid ?? LOOK_BRACKETS.get(shape.look ?? ""))) || "[]";
    return [`${indent}${node}${pair.slice(0, pair.length / 2)}${label}${pair.slice(pair.length / 2)}`];
  };
  const edges = [...diagram.connectors.values()]
    .sort((a, b) => compareText(a.id, b.id))
    .flatMap((connector) => {
      const [from, to, caption] = [nodes.get(connector.from), nodes.get(connector.to), connectorCaption(connector)];
      return from && to ? `  ${from} ${arrowOf(diagram, connector)}${caption && `|${quoted(caption)}|`} ${to}` : [];
    });
  return `${["flowchart LR", ...(members.get(undefined) ?? []).flatMap((shape) => linesOf(shape, "  ")), ...edges].join("\n")}\n`;
}
