import { groupBy } from "../../../../common/base/graph.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { realPath, slashed } from "../../../platform/paths.ts";
import { claimFiles } from "../../../workspace/file-patterns.ts";
import { isGenerated } from "../../../workspace/generated-mark.ts";
import { readOptional } from "../../../workspace/packages/installed.ts";
import type { Plan } from "../../core/plan/types.ts";
import { isModuleFile } from "../link/linked-module.ts";
import { type Member, type MembersOf, memberShape } from "../names/members.ts";
import type { FileExports } from "./file-exports.ts";

/** Reads a linked assembly's files when it is first asked about that assembly. */
export function membersOf(plan: Plan, fileExports: FileExports): MembersOf {
  let claims: Map<Shape, [string, Plan["linked"][number]][]> | undefined;
  const known = new Map<Shape, Member[]>();
  const read = (assembly: Shape): Member[] => {
    if (!plan.linked.some(({ shape }) => shape === assembly)) return [];
    claims ??= groupBy(claimFiles(plan.linked).files, ([, { shape }]) => shape);
    // A diagram that generates into its own assembly would otherwise find each of its names there again.
    const own = (claims.get(assembly) ?? []).filter(
      ([path]) => isModuleFile(path) && !isGenerated(readOptional(path) ?? ""),
    );
    const paths = new Set(own.map(([path]) => path));
    return own.map(([path, { folder }]) => ({
      shape: memberShape(assembly, slashed(realPath(folder), path)),
      // A name is taken from the file that declares it, so that a barrel does not run all the others.
      exports: fileExports
        .of(path)
        .filter(
          ({ name, home = path }) =>
            name !== "default" &&
            (home === path || !paths.has(home) || !fileExports.of(home).some((other) => other.name === name)),
        ),
    }));
  };
  return (assembly) => {
    const members = known.get(assembly) ?? read(assembly);
    known.set(assembly, members);
    return members;
  };
}
