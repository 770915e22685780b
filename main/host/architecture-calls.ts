import { existsSync } from "node:fs";
import { join } from "node:path";
import { reachable } from "../../common/base/graph.ts";
import { writeDiagram } from "../../common/format/write.ts";
import type { HostApi } from "../../common/protocol/api.ts";
import type { LinkedContents, Member } from "../../common/protocol/architecture.ts";
import { commonFolder, isWithin, realPath, slashed } from "../platform/paths.ts";
import { writeFolder } from "../platform/write-folder.ts";
import type { DocumentSession } from "./document-session.ts";

const MAP_FILE = "map.shapes";

/** The calls about what linked assemblies hold. */
export function architectureCalls(
  documentOf: (id: string) => DocumentSession,
): Pick<HostApi, "listLinked" | "drawMembers" | "mapProject"> {
  const listLinked = async (id: string, from: string, to?: string): Promise<LinkedContents> => {
    const { store, folder } = documentOf(id);
    const { members, imports } = await (await documentOf(id).compiler()).architecture(store);
    const [home, files] = [realPath(folder), [...members.keys()]];
    const root = files.every((path) => isWithin(home, path)) ? home : commonFolder(files);
    const memberAt = (path: string): Member => ({
      path,
      name: slashed(root, path),
      assembly: members.get(path)?.shape.id ?? "",
    });
    const own = imports
      .map((item) => ({ from: memberAt(item.from), to: memberAt(item.to), line: item.line, column: item.column }))
      .filter((item) => item.from.assembly === from);
    if (to === undefined)
      return { files: files.map(memberAt).filter(({ assembly }) => assembly === from), imports: own };
    // In a layered diagram an arrow stands for all that lies behind its end.
    const end = [...new Set(members.values())].filter(({ shape }) => shape.id === to);
    const behind = [...reachable(end, ({ arrows }) => (store.settings.layered ? arrows.keys() : []))].map(
      ({ shape }) => shape.id,
    );
    return {
      files: [],
      imports: behind.flatMap((target) => (target === from ? [] : own.filter((item) => item.to.assembly === target))),
    };
  };
  return {
    listLinked,
    async mapProject(folder): Promise<string> {
      const path = join(folder, MAP_FILE);
      if (existsSync(path)) return path;
      const { diagram } = await (await import("../convert/link/import-linked.ts")).importLinked(folder, path);
      await writeFolder(folder, new Map([[MAP_FILE, writeDiagram(diagram)]]));
      return path;
    },
    async drawMembers(id, assembly): Promise<string> {
      const [{ drawFiles }, { files, imports }] = await Promise.all([
        import("../convert/link/import-linked.ts"),
        listLinked(id, assembly),
      ]);
      const inner = imports
        .filter(({ to }) => to.assembly === assembly)
        .map(({ from, to }) => ({ from: from.path, to: to.path }));
      return writeDiagram(
        await drawFiles(
          files.map(({ path }) => path),
          inner,
        ),
      );
    },
  };
}
