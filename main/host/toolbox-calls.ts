import { join } from "node:path";
import { languageNameOf } from "../../common/diagram/languages.ts";
import type { ToolboxApi, ToolboxSection } from "../../common/protocol/toolbox.ts";
import type { LibraryIndex } from "../compiler/reuse/toolbox/library-index.ts";
import type { SourceIndex } from "../compiler/reuse/toolbox/source-index.ts";
import { readJson } from "../workspace/packages/installed.ts";
import { sourcePath } from "../workspace/source-path.ts";
import { packSections } from "../workspace/toolbox/packs.ts";
import { SavedFragments } from "../workspace/toolbox/saved.ts";
import type { DocumentSession } from "./document-session.ts";

/** A diagram's project is the folder of the nearest package.json, and its packages are that one's and its own. */
function projectOf({ folder, project, store }: DocumentSession): { root: string; packages: string[] } {
  const { dependencies } = project ? readJson<{ dependencies: object }>(join(project, "package.json")) : {};
  return { root: project ?? folder, packages: Object.keys({ ...store.settings.dependencies, ...dependencies }) };
}

/** The calls of the toolbox and of steps' forms. The indexes are loaded on first use. */
export function toolboxCalls(documentOf: (id: string) => DocumentSession, home: string): ToolboxApi {
  const saved = new SavedFragments(home);
  let sources: Promise<SourceIndex> | undefined;
  let libraries: Promise<LibraryIndex> | undefined;
  return {
    async toolboxSections(id, part): Promise<ToolboxSection[]> {
      const { store, folder } = documentOf(id);
      const { root, packages } = projectOf(documentOf(id));
      if (languageNameOf(store) !== "typescript") return part === "shelves" ? [await saved.section()] : [];
      sources ??= import("../compiler/reuse/toolbox/source-index.ts").then(({ SourceIndex }) => new SourceIndex());
      if (part === "shelves")
        return [await saved.section(), ...(await packSections(folder, packages)), (await sources).standard];
      if (part === "sources") return (await sources).sections(store, folder, root);
      if (part === "methods") {
        const { exportedMethods } = await import("../compiler/reuse/toolbox/exported-methods.ts");
        return (await documentOf(id).compiler()).inspect(store, exportedMethods);
      }
      libraries ??= import("../compiler/reuse/toolbox/library-index.ts").then(({ LibraryIndex }) => new LibraryIndex());
      return (await libraries).sections(folder, packages);
    },
    saveToToolbox: (name, fragment) => saved.save(name, fragment),
    removeFromToolbox: (name) => saved.remove(name),
    async callForm(id, step): ReturnType<ToolboxApi["callForm"]> {
      const { store } = documentOf(id);
      return (await documentOf(id).compiler()).callForm(store, store.shape(step));
    },
    async completeExpression(id, step, start): Promise<string[]> {
      const { store } = documentOf(id);
      return (await documentOf(id).compiler()).completeExpression(store, store.shape(step), start);
    },
    locateSource: (id, source) => sourcePath(documentOf(id).folder, source),
  };
}
