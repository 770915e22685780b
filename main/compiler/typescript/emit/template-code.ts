import { oneLine, titleOf } from "../../../../common/base/text.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Path } from "../../../../common/kinds/template.ts";
import { type Piece, parseTemplate, rootOf } from "../../../../common/kinds/template.ts";
import { error } from "../../core/problems.ts";
import { placeIn } from "../names/scopes.ts";
import { literal } from "./fields.ts";
import type { FileScope } from "./scope.ts";
import { type Code, code, joined } from "./statements.ts";

const MOST_FAULTS = 20;

/** The names that `{{#each}}` has given, each with its name in the code. */
type Items = ReadonlyMap<string, string>;

function escaped(text: string): string {
  return literal(text)
    .slice(1, -1)
    .replace(/\\.|`|\$(?=\{|$)/g, (found) => (found === '\\"' ? '"' : found.length > 1 ? found : `\\${found}`));
}

/** A field that holds a template, as an expression. The template's own text only ever becomes string literals. */
export function templateCode<Field extends string>(
  shape: Shape & { readonly [Name in Field]?: string },
  field: Field,
  noun: string,
  scope: FileScope,
  filledFields: () => ReadonlySet<string>,
): Code {
  const whole: string = shape[field] ?? "";
  const what = `The ${noun} of "${titleOf(shape)}"`;
  const { pieces, faults } = parseTemplate(whole.trimEnd());
  for (const { message, start, length } of faults.slice(0, MOST_FAULTS)) {
    const place = field === "code" ? placeIn(shape, start, length) : { shape: shape.id };
    scope.diagnostics.push(error("bad-template", `${what}: ${oneLine(message)}`, place));
  }
  const pathCode = ({ text, start }: Path, items: Items, inserts?: Path): Code => {
    const root = rootOf(text);
    const quote = (from: number): Code => [
      {
        text: text.slice(from),
        field,
        shape: shape.id,
        context: what,
        within: { whole, offset: start + from },
        inserts,
      },
    ];
    return root === "packet" ? quote(0) : [items.get(root) ?? scope.local("step"), ...quote(root.length)];
  };
  const pieceCode = (piece: Piece, items: Items): Code => {
    if (piece.type === "text") return [escaped(piece.text)];
    const { path } = piece;
    if (piece.type === "value") {
      const isSettled =
        piece.mayBeAbsent || (rootOf(path.text) === "packet" && filledFields().has(path.text.slice("packet.".length)));
      return code`\${${scope.helper("templates", "asText")}(${pathCode(path, items, isSettled ? undefined : path)})}`;
    }
    if (piece.type === "if")
      return code`\${${scope.helper("templates", "isPresent")}(${pathCode(path, items)}) ? ${textOf(piece.body, items)} : ${textOf(piece.otherwise, items)}}`;
    const [item, text] = [scope.fresh(piece.name), scope.fresh("text")];
    const list = code`${scope.helper("templates", "itemsIn")}(${pathCode(path, items)})`;
    const body = textOf(piece.body, new Map(items).set(piece.name, item));
    // A function that is called on the spot keeps what an `{{#if}}` around it has narrowed. A callback would not.
    return code`\${(() => { let ${text} = ""; for (const ${item} of ${list}) ${text} += ${body}; return ${text}; })()}`;
  };
  const textOf = (parts: readonly Piece[], items: Items): Code => {
    const plain = parts.flatMap((part) => (part.type === "text" ? part.text : []));
    if (plain.length === parts.length) return [literal(plain.join(""))];
    return code`\`${parts.flatMap((part) => pieceCode(part, items))}\``;
  };
  // A line of the template is a line of the code.
  const lines: Piece[][] = [[]];
  for (const piece of pieces) {
    for (const part of piece.type === "text"
      ? piece.text.split(/(?<=\n)(?!\n)/).map((text): Piece => ({ type: "text", text }))
      : [piece]) {
      lines.at(-1)?.push(part);
      if (part.type === "text" && part.text.endsWith("\n")) lines.push([]);
    }
  }
  return joined(
    lines.filter((line, index) => index === 0 || line.length > 0).map((line) => textOf(line, new Map())),
    " +\n    ",
  );
}
