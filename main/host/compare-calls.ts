import { withLinkedCode } from "../../common/diagram/linked-code.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import { readDiagram } from "../../common/format/read.ts";
import type { HostApi } from "../../common/protocol/api.ts";
import type { DiagramDiff } from "../../common/protocol/changes.ts";
import { textAtHead } from "../workspace/git.ts";
import type { DocumentSession } from "./document-session.ts";

export function compareCalls(documentOf: (id: string) => DocumentSession): Pick<HostApi, "readGitHead" | "compare"> {
  /** The window asks again after every edit. */
  let last: { readonly text: string; readonly diagram?: Diagram } | undefined;
  return {
    readGitHead: textAtHead,
    async compare(id, text, linked): Promise<DiagramDiff> {
      const { diffDiagrams } = await import("../compiler/diff/diff.ts");
      if (last?.text !== text) last = { text, diagram: readDiagram(text).diagram };
      if (!last.diagram) throw new Error("The other version cannot be read.");
      const found = diffDiagrams(withLinkedCode(last.diagram, new Map(linked)), documentOf(id).store);
      // Opening gives a place to each shape that has none, which is nobody's edit.
      const changes = found.changes.filter(({ field, before }) => field !== "at" || before !== undefined);
      return { impact: changes[0]?.impact ?? "none", changes };
    },
  };
}
