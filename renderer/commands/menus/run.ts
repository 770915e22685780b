import { type Command, onDiagram } from "../command.ts";

export const RUN = {
  buildAndRun: onDiagram(
    { id: "run.start", title: "Build and run", icon: "play", keys: ["F5"], reach: "window" },
    (diagram, app) => app.runner.start(diagram),
  ),
  stop: {
    id: "run.stop",
    title: "Stop",
    icon: "debug-stop",
    keys: ["Shift+F5"],
    reach: "window",
    enabled: (app) => app.runner.isBusy,
    run: (app) => app.runner.stop(),
  },
  clearOutput: {
    id: "run.clearOutput",
    title: "Clear output",
    icon: "clear-all",
    run: (app) => app.runner.terminal.clear(),
  },
} satisfies Record<string, Command>;
