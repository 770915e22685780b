import type { Command } from "../command.ts";

export const TESTS = {
  runAll: {
    id: "tests.runAll",
    title: "Run all cases",
    icon: "run-all",
    keys: ["Mod+Alt+T"],
    reach: "window",
    enabled: ({ tests }) => tests.diagram.value !== undefined,
    run: ({ tests }) => tests.run(),
  },
  updateFailed: {
    id: "tests.updateFailed",
    title: "Update the failed cases",
    icon: "check-all",
    enabled: ({ tests }) => tests.waiting.value.length === 0 && tests.withStatus("failed").length > 0,
    run: ({ tests }) =>
      tests.run(
        tests.withStatus("failed").map(({ name }) => name),
        true,
      ),
  },
  stop: {
    id: "tests.stop",
    title: "Stop the cases",
    icon: "debug-stop",
    enabled: ({ tests }) => tests.waiting.value.length > 0,
    run: ({ host }) => host.stopCases(),
  },
} satisfies Record<string, Command>;
