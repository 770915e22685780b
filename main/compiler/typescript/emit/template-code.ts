import { oneLine, titleOf } from "../../../../common/base/text.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Path } from "../../../../common/kinds/template.ts";
import { type Piece, parseTemplate } from "../../../../common/kinds/template.ts";
import { error } from "../../core/problems.ts";
import { placeIn } from "../names/scopes.ts";
import { literal } from "./fields.ts";
import type { FileScope } from "./scope.ts";
import { type Code, code, joined } from "./statements.ts";

const MOST_FAULTS = 20;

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
): Code {
  const whole: string = shape[field] ?? "";
  const what = `The ${noun} of "${titleOf(shape)}"`;
  const { pieces, faults } = parseTemplate(whole.trimEnd());
  for (const { message, start, length } of faults.slice(0, MOST_FAULTS)) {
    const place = field === "code" ? placeIn(shape, start, length) : { shape: shape.id };
    scope.diagnostics.push(error("bad-template", `${what}: ${oneLine(message)}`, place));
  }
  const pathCode = ({ text, start }: Path): Code => {
    const quote = (from: number): Code => [
      { text: text.slice(from), field, shape: shape.id, context: what, within: { whole, offset: start + from } },
    ];
    return text.startsWith("step") ? [scope.local("step"), ...quote("step".length)] : quote(0);
  };
  const pieceCode = (piece: Piece): Code => {
    if (piece.type === "text") return [escaped(piece.text)];
    if (piece.type === "value") return code`\${${scope.helper("templates", "asText")}(${pathCode(piece.path)})}`;
    return code`\${${scope.helper("templates", "isPresent")}(${pathCode(piece.path)}) ? ${textOf(piece.body)} : ${textOf(piece.otherwise)}}`;
  };
  const textOf = (parts: readonly Piece[]): Code => {
    const plain = parts.flatMap((part) => (part.type === "text" ? part.text : []));
    return plain.length === parts.length ? [literal(plain.join(""))] : code`\`${parts.flatMap(pieceCode)}\``;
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
  return joined(lines.filter((line, index) => index === 0 || line.length > 0).map(textOf), " +\n    ");
}
