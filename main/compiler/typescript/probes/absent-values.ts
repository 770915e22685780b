import { join } from "node:path";
import { isCallExpression } from "typescript/ast";
import { type Project, TypeFlags } from "typescript/async";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Diagram } from "../../../../common/diagram/model.ts";
import { warning } from "../../core/problems.ts";
import { placeIn } from "../names/scopes.ts";
import type { SourceFile } from "../names/source-file.ts";
import { nodesAround } from "./nodes.ts";

const NOTHING = TypeFlags.Null | TypeFlags.Undefined;

/** Warns of each value in a template that would leave a gap if it were absent, as its type allows. */
export async function findAbsentValues(
  { checker, program }: Project,
  folder: string,
  files: readonly SourceFile[],
  { shapes }: Diagram,
): Promise<Diagnostic[]> {
  // A step that two ways in reach is written twice.
  const found = new Map<string, Diagnostic>();
  for (const { module, path, bodyOffset } of files) {
    const quotes = module?.quotes?.filter(({ inserts }) => inserts) ?? [];
    const tree = quotes.length > 0 ? await program.getSourceFile(join(folder, path)) : undefined;
    for (const { start, inserts, field, shape: id, context } of quotes) {
      const shape = shapes.get(id);
      const [value] = (tree && nodesAround(tree, bodyOffset + start).findLast(isCallExpression)?.arguments) ?? [];
      if (!inserts || !shape || !value) continue;
      const type = await checker.getTypeAtLocation(value);
      if (!(type.isUnionType() ? await type.getTypes() : [type]).some(({ flags }) => flags & NOTHING)) continue;
      const { text } = inserts;
      found.set(
        `${id} ${field} ${inserts.start}`,
        warning("absent-value", `${context}: ${text} may be absent, which would leave a gap.`, {
          ...(field === "code" ? placeIn(shape, inserts.start, text.length) : { shape: id }),
          help: `Put the text that needs it within {{#if ${text}}}…{{/if}}, or write {{${text}?}} if a gap is fine.`,
        }),
      );
    }
  }
  return [...found.values()];
}
