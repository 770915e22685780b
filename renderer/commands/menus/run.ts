import { isTrigger } from "../../../common/kinds/traits.ts";
import { fireTrigger } from "../../actions/debug/fire-trigger.ts";
import { runMissedWorkflow } from "../../actions/debug/run-workflow.ts";
import { type Command, onDiagram } from "../command.ts";

export const RUN = {
  buildAndRun: onDiagram(
    { id: "run.start", title: "Build and run", icon: "play", keys: ["F5"], reach: "window" },
    (diagram, { runner }) => runner.start(diagram),
  ),
  anyway: onDiagram({ id: "run.anyway", title: "Run anyway, despite type errors", reach: "window" }, (diagram, app) =>
    app.runner.startAnyway(diagram),
  ),
  fire: onDiagram(
    { id: "run.fire", title: "Fire trigger now", icon: "zap" },
    (diagram, app) => (isTrigger(diagram.shape) ? fireTrigger(app, diagram, diagram.shape) : undefined),
    ({ shape }) => isTrigger(shape),
  ),
  missedWorkflow: {
    id: "run.missedWorkflow",
    title: "Run a workflow that nothing calls…",
    icon: "run-all",
    enabled: ({ runner }) => runner.missed.value !== undefined,
    run: runMissedWorkflow,
  },
  stop: {
    id: "run.stop",
    title: "Stop",
    icon: "debug-stop",
    keys: ["Shift+F5"],
    reach: "window",
    enabled: ({ runner }) => runner.isBusy,
    run: ({ runner }) => runner.stop(),
  },
  clearOutput: {
    id: "run.clearOutput",
    title: "Clear output",
    icon: "clear-all",
    run: ({ runner }) => runner.terminal.clear(),
  },
} satisfies Record<string, Command>;
