import type { HostApi } from "../../common/protocol/api.ts";
import { revisionOf } from "../workspace/diagram-file.ts";
import { readLinked, writeLinked } from "../workspace/linked-files.ts";
import type { DocumentSession } from "./document-session.ts";

/** The calls about the files of linked shapes. */
export function linkCalls(
  documentOf: (id: string) => DocumentSession,
): Pick<HostApi, "readLinked" | "saveLinked" | "movedCode"> {
  return {
    readLinked,
    async saveLinked(id, writes): ReturnType<HostApi["saveLinked"]> {
      // A save of several files can be cut off between two, so all of it is first in one place.
      documentOf(id).keepEdits();
      return { changed: await writeLinked(writes), revisions: writes.map(({ text }) => revisionOf(text)) };
    },
    async movedCode(id, shape, file): ReturnType<HostApi["movedCode"]> {
      const { movedCode } = await import("../compiler/reuse/move-code.ts");
      const { store, folder } = documentOf(id);
      return movedCode(store, folder, store.shape(shape), file);
    },
  };
}
