// Shapes use the exports of a linked assembly's files by name. Each file stands behind a shape that only the compiler
// sees, and which joins the program only if one of its names is used.

import type { Shape } from "../../../../common/diagram/model.ts";
import type { Export } from "../syntax/analyze.ts";

export interface Member {
  readonly shape: Shape;
  readonly exports: readonly Export[];
}

export type MembersOf = (assembly: Shape) => readonly Member[];

const MARK = "~member/";

/** `file` is a path from the folder of the assembly's diagram. */
export function memberShape(assembly: Shape, file: string): Shape {
  const label = file.replace(/^.*\/|\.[^.]+$/g, "");
  return { id: `${MARK}${assembly.id}/${file}`, kind: "code", label, in: assembly.id, file };
}

export function isMember({ id }: Pick<Shape, "id">): boolean {
  return id.startsWith(MARK);
}
