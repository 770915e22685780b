import { readDiagram } from "../../format/read.ts";
import type { ConnectorFields, ShapeFields } from "../schema.ts";
import { DiagramStore } from "../store.ts";

export function readStore(text: string): DiagramStore {
  const { diagram, diagnostics } = readDiagram(text);
  if (!diagram) throw new Error(`${JSON.stringify(diagnostics)}\n${text}`);
  return new DiagramStore(diagram);
}

/** `"a>b"` is a plain connector from a to b. */
export function storeOf(
  shapes: Record<string, ShapeFields>,
  links: readonly (string | ConnectorFields)[] = [],
): DiagramStore {
  const connectors = links.map((link) =>
    typeof link === "string" ? { from: link.split(">")[0], to: link.split(">")[1] } : link,
  );
  // YAML allows these two only as escapes, which JSON does not make of them.
  const text = JSON.stringify({ shapewright: 1, shapes, connectors });
  return readStore(text.replaceAll("\ufffe", "\\ufffe").replaceAll("\uffff", "\\uffff"));
}

/** A diagram's connectors as sorted `"a>b"`. */
export function linksOf(store: DiagramStore): string[] {
  return [...store.connectors.values()].map(({ from, to }) => `${from}>${to}`).sort();
}
