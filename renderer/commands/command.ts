import type { CommandOn } from "../state/command-runner.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Services } from "../state/services.ts";

export type Command = CommandOn<Services>;

type Description = Omit<Command, "enabled" | "run">;

/** A command that needs a diagram, and perhaps more of it. */
export function onDiagram(
  description: Description,
  run: (diagram: OpenDiagram, app: Services) => unknown,
  when?: (diagram: OpenDiagram, app: Services) => unknown,
): Command {
  return {
    ...description,
    enabled: (app) =>
      app.documents.active.value !== undefined && (!when || Boolean(when(app.documents.active.value, app))),
    run: (app) => app.documents.active.value && run(app.documents.active.value, app),
  };
}

export function hasShapes(least: number): (diagram: OpenDiagram) => boolean {
  return (diagram) => diagram.selection.value.shapes.length >= least;
}

export function hasSelection({ selection }: OpenDiagram): boolean {
  return selection.value.shapes.length + selection.value.connectors.length > 0;
}
