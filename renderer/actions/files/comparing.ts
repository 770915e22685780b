import { effect, signal } from "@preact/signals";
import { withLinkedCode } from "../../../common/diagram/linked-code.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import type { DiagramDiff } from "../../../common/protocol/changes.ts";
import { Comparison } from "../../state/documents/comparison.ts";
import { linksOf } from "../../state/documents/links.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { baseName } from "../../state/paths.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { laidOut } from "../layout-engine.ts";
import { chooseFile } from "./FileDialog.tsx";
import { describeFaults, readInBackground } from "./reading.ts";

const REFRESH_MS = 250;

/** Compares the diagram with `text` after each edit, until the result is called. */
function followEdits(
  app: Uses<"connection" | "host" | "overlays" | "documents" | "dock">,
  diagram: OpenDiagram,
  text: string,
  linked: readonly (readonly [string, string])[],
  show: (diff: DiagramDiff) => void,
): () => void {
  const edits = signal(0);
  const stopCounting = diagram.onChange(() => edits.value++);
  const stopComparing = effect(() => {
    if (!app.connection.connected.value || !app.documents.isOpen(diagram)) return undefined;
    let isCurrent = true;
    const refresh = async (): Promise<void> => {
      const diff = await app.host.compare(diagram.id, text, linked);
      if (isCurrent) show(diff);
    };
    const timer = setTimeout(() => app.overlays.attempt(refresh), edits.value && REFRESH_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  });
  return () => {
    stopCounting();
    stopComparing();
    diagram.comparison.value = undefined;
  };
}

interface OtherVersion {
  readonly title: string;
  readonly before: Diagram;
  /** The same as text, for the host, with the text of each linked file. */
  readonly text: string;
  readonly linked: readonly (readonly [string, string])[];
}

export function startComparing(
  app: Uses<FileAccess>,
  diagram: OpenDiagram,
  { title, before, text, linked }: OtherVersion,
): void {
  diagram.comparison.value?.end();
  diagram.comparison.value = new Comparison(title, before, (show) => followEdits(app, diagram, text, linked, show));
}

async function compareWith(
  app: Uses<FileAccess>,
  diagram: OpenDiagram,
  title: string,
  path: string,
  read: (path: string) => Promise<string>,
): Promise<void> {
  const text = await read(path);
  const { diagram: stored, diagnostics } = await readInBackground(app, text, title);
  if (!stored) throw new Error(`The version in ${title} cannot be read. ${describeFaults(diagnostics)[0]}`);
  const linked: [string, string][] = [];
  for (const link of linksOf(stored, path))
    linked.push([link.file, (await read(link.path).catch(() => "")).replace(/\r\n?/g, "\n")]);
  const other = withLinkedCode(stored, new Map(linked));
  // Removed shapes need a place, clear of those that are still here.
  const placed = [...other.shapes].map(
    ([id, shape]) => [id, { ...shape, at: shape.at ?? diagram.store.shapes.get(id)?.at }] as const,
  );
  const before = await laidOut(app, { ...other, shapes: new Map(placed) });
  startComparing(app, diagram, { title, before, text, linked });
  app.dock.show("codeChanges");
  app.dock.focus("changes");
}

export async function compareWithHead(diagram: OpenDiagram, app: Uses<FileAccess>): Promise<void> {
  const path = diagram.path.value;
  if (path === undefined) throw new Error(`${diagram.name.value} has not been saved, so git has no version of it.`);
  await compareWith(app, diagram, "git HEAD", path, (file) => app.host.readGitHead(file));
}

export async function compareWithFile(diagram: OpenDiagram, app: Uses<FileAccess>): Promise<void> {
  const path = await chooseFile(app, { mode: "open", title: "Compare with", extensions: ["shapes"] });
  if (path !== undefined)
    await compareWith(app, diagram, baseName(path), path, async (file) => (await app.host.readFile(file)).text);
}

export function stopComparing(diagram: OpenDiagram, app: Uses<"documents" | "dock">): void {
  diagram.comparison.value?.end();
  if (app.documents.diagrams.value.some(({ comparison }) => comparison.value)) return;
  app.dock.close("changes");
  app.dock.close("codeChanges");
}
