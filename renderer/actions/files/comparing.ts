import { computed, effect, signal } from "@preact/signals";
import type { Diagram, Shape } from "../../../common/diagram/model.ts";
import type { DiagramChange, DiagramDiff } from "../../../common/protocol/changes.ts";
import type { App } from "../../state/app.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { baseName } from "../../state/paths.ts";
import { laidOut } from "../layout-engine.ts";
import { chooseFile } from "./FileDialog.tsx";
import { describeFaults } from "./opening.ts";
import { readInBackground } from "./reading.ts";

const REFRESH_MS = 250;

/** An open diagram held against another version of it. It follows the edits until it is ended. */
export class Comparison {
  readonly title: string;
  readonly before: Diagram;
  readonly diff = signal<DiagramDiff | undefined>(undefined);
  /** The change that was last picked from the list. It alone can name a shape that is gone. */
  readonly chosen = signal<DiagramChange | undefined>(undefined);
  /** The earlier id of each shape that has a new one. */
  readonly oldIds = computed(() => {
    const renamed = this.diff.value?.changes.filter(({ field }) => field === "id") ?? [];
    return new Map(renamed.map(({ shape, before }) => [shape, String(before)]));
  });
  readonly end: () => void;

  constructor(app: App, diagram: OpenDiagram, title: string, text: string, before: Diagram) {
    this.title = title;
    this.before = before;
    const edits = signal(0);
    const stopCounting = diagram.onChange(() => edits.value++);
    const stopComparing = effect(() => {
      if (!app.connection.connected.value || !app.diagrams.value.includes(diagram)) return undefined;
      let isCurrent = true;
      const refresh = async (): Promise<void> => {
        const diff = await app.host.compare(diagram.id, text);
        if (isCurrent) this.diff.value = diff;
      };
      const timer = setTimeout(() => app.attempt(refresh), edits.value && REFRESH_MS);
      return () => {
        isCurrent = false;
        clearTimeout(timer);
      };
    });
    this.end = () => {
      stopCounting();
      stopComparing();
      diagram.comparison.value = undefined;
    };
  }

  earlier(id: string): Shape | undefined {
    return this.before.shapes.get(this.oldIds.value.get(id) ?? id);
  }
}

async function compareWith(app: App, diagram: OpenDiagram, title: string, text: string): Promise<void> {
  const { diagram: other, diagnostics } = await readInBackground(app, text, title);
  if (!other) throw new Error(`The version in ${title} cannot be read. ${describeFaults(diagnostics)[0]}`);
  // Removed shapes need a place, clear of those that are still here.
  const placed = [...other.shapes].map(
    ([id, shape]) => [id, { ...shape, at: shape.at ?? diagram.store.shapes.get(id)?.at }] as const,
  );
  const before = await laidOut(app, { ...other, shapes: new Map(placed) });
  diagram.comparison.value?.end();
  diagram.comparison.value = new Comparison(app, diagram, title, text, before);
  app.dock.show("codeChanges");
  app.dock.focus("changes");
}

export async function compareWithHead(diagram: OpenDiagram, app: App): Promise<void> {
  const path = diagram.path.value;
  if (path === undefined) throw new Error(`${diagram.name.value} has not been saved, so git has no version of it.`);
  await compareWith(app, diagram, "git HEAD", await app.host.readGitHead(path));
}

export async function compareWithFile(diagram: OpenDiagram, app: App): Promise<void> {
  const path = await chooseFile(app, { mode: "open", title: "Compare with", extensions: ["shapes"] });
  if (path !== undefined) await compareWith(app, diagram, baseName(path), (await app.host.readFile(path)).text);
}

export function stopComparing(diagram: OpenDiagram, app: App): void {
  diagram.comparison.value?.end();
  if (app.diagrams.value.some(({ comparison }) => comparison.value)) return;
  app.dock.close("changes");
  app.dock.close("codeChanges");
}
