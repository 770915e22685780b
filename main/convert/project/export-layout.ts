import { posix } from "node:path";
import { safeFileName, uniqueNamer } from "../../../common/base/file-names.ts";
import { titleOf } from "../../../common/base/text.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { ownField } from "../../../common/kinds/traits.ts";
import type { Plan, Unit } from "../../compiler/core/plan/types.ts";
import type { Layout } from "../../compiler/typescript/names/source-file.ts";

export const SOURCE_FOLDER = "src";
export const ASSET_FOLDER = "assets";
/** Holds the user's files that the program needs. */
export const CARRIED_FOLDER = "local";
export const ENTRY = `${SOURCE_FOLDER}/main.ts`;

/** `GreetPacket` and `Greet packet` give `greet-packet`. No dots, which could make a `.d.ts` of it. */
export function kebabName(text: string, fallback: string): string {
  const words = text
    .replace(/\.ts$/, "")
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return safeFileName(words?.join("-") ?? "", fallback);
}

/** A folder an assembly and a file a shape, with the root program at the top. */
export function projectLayout(plan: Plan, top = SOURCE_FOLDER, entry = "main"): Layout {
  const files = new Map<Shape, string>();
  const indexes = new Map<Unit, string>();
  const nameFolder = uniqueNamer();
  for (const unit of plan.units) {
    const folder = unit.assembly ? posix.join(top, nameFolder(kebabName(unit.label, "assembly"))) : top;
    const index = unit.assembly ? "index" : entry;
    const nameFile = uniqueNamer([index]);
    indexes.set(unit, posix.join(folder, `${index}.ts`));
    for (const shape of [...unit.shapes, ...unit.workflows.map((workflow) => workflow.shape)])
      files.set(
        shape,
        posix.join(
          folder,
          `${nameFile(kebabName(titleOf(shape), "shape"))}.${ownField(shape, "language") === "tsx" ? "tsx" : "ts"}`,
        ),
      );
  }
  return { fileOf: (shape) => files.get(shape) ?? "", indexOf: (unit) => indexes.get(unit) ?? "" };
}
