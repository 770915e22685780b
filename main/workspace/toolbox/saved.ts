import { mkdir, readdir } from "node:fs/promises";
import { join } from "node:path";
import { safeFileName } from "../../../common/base/file-names.ts";
import { messageOf, titleOf } from "../../../common/base/text.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import type { ToolboxItem, ToolboxSection } from "../../../common/protocol/toolbox.ts";
import { removeFile } from "../../platform/remove.ts";
import { loadDiagram, wholeDiagram, writeWhole } from "../diagram-file.ts";

const EXTENSION = ".shapes";

function describe({ shapes }: Diagram): string {
  return [...shapes.values()]
    .filter((shape) => shape.in === undefined)
    .map(titleOf)
    .join(", ");
}

/** The fragments that a user has saved for every diagram, one file each. */
export class SavedFragments {
  private readonly folder: string;

  constructor(home: string) {
    this.folder = join(home, "toolbox");
  }

  async section(): Promise<ToolboxSection> {
    const files = (await readdir(this.folder).catch(() => [])).filter((file) => file.endsWith(EXTENSION)).sort();
    const items: ToolboxItem[] = [];
    const faults: string[] = [];
    for (const file of files) {
      const path = join(this.folder, file);
      try {
        const diagram = wholeDiagram(await loadDiagram(path), `${path} cannot be read`);
        const name = file.slice(0, -EXTENSION.length);
        items.push({ name, description: describe(diagram), fragment: writeDiagram(diagram) });
      } catch (error) {
        faults.push(messageOf(error));
      }
    }
    return { origin: "saved", title: "Saved", items, faults };
  }

  async save(name: string, fragment: string): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await writeWhole(join(this.folder, safeFileName(name, "Fragment") + EXTENSION), fragment);
  }

  async remove(name: string): Promise<void> {
    // A file that was put there by hand may have a name that saving would not give.
    const file = (await readdir(this.folder)).find((each) => each === name + EXTENSION);
    if (file !== undefined) removeFile(join(this.folder, file));
  }
}
