import type { Diagram } from "./model.ts";
import type { DiagramStore } from "./store.ts";

export function commentsOf({ settings, shapes, connectors }: Diagram): string[] {
  return [settings, ...shapes.values(), ...connectors.values()].flatMap(({ comments }) => comments ?? []);
}

/** Those of a diagram's earlier comments that have gone with their shapes or connectors. */
export function lostComments(earlier: readonly string[], diagram: Diagram): string[] {
  if (earlier.length === 0) return [];
  const left = new Map<string, number>();
  for (const comment of commentsOf(diagram)) left.set(comment, (left.get(comment) ?? 0) + 1);
  return earlier.filter((comment) => {
    const count = left.get(comment) ?? 0;
    left.set(comment, count - 1);
    return count <= 0;
  });
}

/** Puts comments at the top of the file. */
export function keepComments(store: DiagramStore, comments: readonly string[]): void {
  if (comments.length > 0)
    store.setSettings({ ...store.settings, comments: [...(store.settings.comments ?? []), ...comments] });
}
