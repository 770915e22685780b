import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
/** An image shape's `src` as an address that the page can load. */
export function imageUrl(app: Uses<"host">, diagram: OpenDiagram, src: string): Promise<string> {
  return src.startsWith("data:") ? Promise.resolve(src) : app.host.readImage(diagram.id, src);
}
