import { isIdentifier, isPropertyName } from "../../../../common/base/names.ts";
import { offsetAt, type Position, positionAt } from "../../../../common/base/text.ts";
import { packetTypeOf } from "../../../../common/diagram/meaning.ts";
import { compareText, type Diagram, type Shape, workflowOf } from "../../../../common/diagram/model.ts";
import { DEFAULT_KIND } from "../../../../common/kinds/shape.ts";
import { parseTemplate } from "../../../../common/kinds/template.ts";
import { ownField } from "../../../../common/kinds/traits.ts";
import type { CodePoint, Completion } from "../../../../common/protocol/language.ts";
import { asExpression } from "../emit/fields.ts";

/** The start of a path, from its tag's opening braces to the cursor. */
const OPEN_TAG = /\{\{\s*(?:#(?:if|each)\s+)?([^{}\s#/]*)$/;
const FIELD = 5;
const VARIABLE = 6;
const KEYWORD = 14;

type Complete = (probe: Diagram, at: CodePoint) => Promise<readonly Completion[] | null>;

/**
 * Half an expression generates nothing, so the question is put about a diagram in which the step is a function that
 * ends in that text.
 */
async function completeAfter(
  diagram: Diagram,
  shape: Shape,
  text: string,
  complete: Complete,
): Promise<readonly Completion[]> {
  const workflow = workflowOf(diagram, shape);
  if (!workflow) return [];
  const items = asExpression(ownField(shape, "forEach") ?? "") ?? "[undefined]";
  const head = `export default function (packet: ${packetTypeOf(workflow)}) {\nfor (const item of ${items}) {\nconst step = {} as StepContext<typeof item>;\n${text}`;
  const shapes = new Map(diagram.shapes).set(shape.id, { ...shape, kind: DEFAULT_KIND, code: `${head};\n}\n}\n` });
  const found = await complete(
    { settings: diagram.settings, connectors: diagram.connectors, shapes },
    { shape: shape.id, ...positionAt(head, head.length) },
  );
  return found ?? [];
}

/** Completes an expression in a step's field, such as an argument. What is nearest in scope comes first. */
export async function completeExpression(
  diagram: Diagram,
  step: Shape,
  start: string,
  complete: Complete,
): Promise<string[]> {
  return (await completeAfter(diagram, step, `void ${start}`, complete))
    .filter(({ kind, label }) => kind !== KEYWORD && (start.endsWith(".") || label !== "item"))
    .sort((a, b) => compareText(a.sortText ?? "", b.sortText ?? ""))
    .map(({ label }) => label.replace(/\?$/, ""))
    .filter(isPropertyName);
}

/** Completes a path in a prompt. */
export async function completeInTemplate(
  diagram: Diagram,
  shape: Shape,
  at: Position,
  complete: Complete,
): Promise<Completion[]> {
  const source = shape.code ?? "";
  const path = OPEN_TAG.exec(source.slice(0, offsetAt(source, at)))?.[1];
  if (path === undefined || !workflowOf(diagram, shape)) return [];
  const { unclosed } = parseTemplate(source.slice(0, offsetAt(source, at)));
  const lists = unclosed.flatMap((block) => (block.type === "each" && isIdentifier(block.name) ? block : []));
  const loops = lists.map(({ name, path: list }) => `for (const ${name} of ${list.text}!)\n`).join("");
  if (!path.includes("."))
    return ["packet", "step", ...lists.map(({ name }) => name)].map((label) => ({
      label,
      kind: VARIABLE,
      text: label,
    }));
  return (await completeAfter(diagram, shape, loops + path, complete))
    .filter(({ label, kind }) => kind === FIELD && isIdentifier(`_${label.replace(/\?$/, "")}`))
    .map(({ label, kind }) => ({ label, kind, text: label.replace(/\?$/, "") }));
}
