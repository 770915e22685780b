import type { Diagram } from "../../../common/diagram/model.ts";
import { descriptionOf } from "./description.ts";
import { mermaidOf } from "./mermaid.ts";
import { descriptionText } from "./text.ts";

export type DescriptionFormat = "text" | "json" | "mermaid";

/** A diagram's structure and the paths through its workflows. It runs nothing, and reads no other file. */
export function describeDiagram(diagram: Diagram, format: DescriptionFormat): string {
  if (format === "mermaid") return mermaidOf(diagram);
  const description = descriptionOf(diagram);
  return format === "json" ? `${JSON.stringify(description, null, 2)}\n` : descriptionText(description);
}
