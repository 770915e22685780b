import { isIdentifier } from "../../../../common/base/names.ts";
import { offsetAt, type Position, positionAt } from "../../../../common/base/text.ts";
import { packetTypeOf } from "../../../../common/diagram/meaning.ts";
import { type Diagram, type Shape, workflowOf } from "../../../../common/diagram/model.ts";
import { DEFAULT_KIND } from "../../../../common/kinds/shape.ts";
import { ownField } from "../../../../common/kinds/traits.ts";
import type { CodePoint, Completion } from "../../../../common/protocol/language.ts";
import { asExpression } from "../emit/fields.ts";

/** The start of a path, from its tag's opening braces to the cursor. */
const OPEN_TAG = /\{\{\s*(?:#if\s+)?([^{}\s#/]*)$/;
const FIELD = 5;
const VARIABLE = 6;

/**
 * Completes a path in a prompt. The half-typed tag generates nothing, so the question is put about a diagram in which
 * the shape is a function that ends in that path.
 */
export async function completeInTemplate(
  diagram: Diagram,
  shape: Shape,
  at: Position,
  complete: (probe: Diagram, at: CodePoint) => Promise<readonly Completion[] | null>,
): Promise<Completion[]> {
  const source = shape.code ?? "";
  const path = OPEN_TAG.exec(source.slice(0, offsetAt(source, at)))?.[1];
  const workflow = workflowOf(diagram, shape);
  if (path === undefined || !workflow) return [];
  if (!path.includes(".")) return ["packet", "step"].map((label) => ({ label, kind: VARIABLE, text: label }));
  const items = asExpression(ownField(shape, "forEach") ?? "") ?? "[undefined]";
  const head = `export default function (packet: ${packetTypeOf(workflow)}) {\nfor (const item of ${items}) {\nconst step = {} as StepContext<typeof item>;\n${path}`;
  const shapes = new Map(diagram.shapes).set(shape.id, { ...shape, kind: DEFAULT_KIND, code: `${head};\n}\n}\n` });
  const found = await complete(
    { settings: diagram.settings, connectors: diagram.connectors, shapes },
    { shape: shape.id, ...positionAt(head, head.length) },
  );
  return (found ?? [])
    .filter(({ label, kind }) => kind === FIELD && isIdentifier(`_${label.replace(/\?$/, "")}`))
    .map(({ label, kind }) => ({ label, kind, text: label.replace(/\?$/, "") }));
}
