import { stat } from "node:fs/promises";
import { plural } from "../../../common/base/text.ts";
import { type Diagram, emptyDiagram } from "../../../common/diagram/model.ts";
import { type ReadResult, readDiagram } from "../../../common/format/read.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { conflictsIn } from "../../../common/merge/conflicts.ts";
import { mergeDiagrams } from "../../../common/merge/merge.ts";
import { loadDiagram, writeWhole } from "../../workspace/diagram-file.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";

export default async function merge(
  basePath: string,
  ourPath: string,
  theirPath: string,
  { name = ourPath }: { name?: string },
): Promise<number> {
  const readable = ({ diagram, diagnostics }: ReadResult, version: string): Diagram | undefined => {
    if (!diagram) printDiagnostics(diagnostics, `${name} (${version})`);
    return diagram;
  };
  // git gives an empty base when both sides added the file.
  const base = (await stat(basePath)).size === 0 ? emptyDiagram() : readable(await loadDiagram(basePath), "base");
  const ours = readable(await loadDiagram(ourPath), "ours");
  const theirs = readable(await loadDiagram(theirPath), "theirs");
  const text = base && ours && theirs && writeDiagram(mergeDiagrams(base, ours, theirs));
  // Two diagrams that are each within the limits may not be so together.
  const merged = text && readable(readDiagram(text), "merged");
  if (!merged) {
    console.error(
      `${name} was not merged, because a version of it cannot be read. It holds our version, unchanged.\n` +
        "In a git merge, `git show :3:PATH` prints theirs, and `git show :1:PATH` the base.",
    );
    return EXIT.fault;
  }
  if (text !== writeDiagram(ours)) await writeWhole(ourPath, text);
  const conflicts = conflictsIn(merged);
  if (conflicts.length === 0) return EXIT.ok;
  printDiagnostics(conflicts, name, merged);
  console.error(
    `${name} has ${plural(conflicts.length, "conflict")}. Open it in Shapewright, and choose a side for each in Problems.`,
  );
  return EXIT.fault;
}
