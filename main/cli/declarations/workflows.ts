import { InvalidArgumentError, Option } from "commander";
import { LIMITS } from "../../../runtime/service/types.ts";
import { type Declarer, existingFile, lazily } from "./declarer.ts";
import { historyOptions } from "./history.ts";

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

function address(text: string): string {
  // To Node, an empty host means every address.
  if (text.trim() === "") throw new InvalidArgumentError("It must be an address, such as 127.0.0.1.");
  return text.replace(/^\[(.*)\]$/, "$1");
}

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function declareWorkflows({ onDiagram }: Declarer): void {
  onDiagram(
    "test",
    "replay the runs saved beside a diagram, and name the first step that differs",
    `app.shapes --record big-order --workflow OrderWorkflow --packet @order.json --ignore packet.createdAt`,
    "app.shapes --record from-main --from-trace trace.json",
    "app.shapes",
    `app.shapes big-order --stub "Charge card"`,
    "app.shapes --update",
  )
    .argument("[cases...]", "the names of the cases to replay (default: all)")
    .option("--json", "print { ok, cases, diagnostics }")
    .option("--update", "rewrite the cases that differ")
    .option("--stub <step>", "answer this step from the record instead of running it; may be repeated", repeated)
    .option("--ignore <field>", "do not compare this field, such as packet.items.*.id; may be repeated", repeated)
    .option("--live", "run model and approval steps, which are otherwise answered from the record")
    .option(
      "--timeout <seconds>",
      "how long one case may take (default: 60, and no limit with --record)",
      wholeNumber(1, 86_400),
    )
    .addOption(new Option("--record <name>", "save a run as a new case").conflicts(["json", "update"]))
    .option("--workflow <name>", "with --record: the workflow to run")
    .addOption(
      new Option("--packet <json>", "with --record: JSON, @file, or - for standard input (default: {})").conflicts(
        "fromTrace",
      ),
    )
    .option("--from-trace <file>", "with --record: take the run from a file that run --trace wrote", existingFile)
    .option("--run <number>", "with --from-trace: which of its runs", wholeNumber(1, 2 ** 32))
    .option("--force", "with --record: replace a case of that name")
    .action(lazily(() => import("../commands/test.ts")));
  const serve = onDiagram(
    "serve",
    "keep a diagram's triggers live, and answer POST /workflows/NAME",
    "app.shapes",
    "app.shapes --port 0 --max-body 10000000",
    "app.shapes --validate --max-runs 50 --grace 30",
  )
    .option("--port <number>", "the port, or 0 for any free one", wholeNumber(0, 65_535), 8080)
    .option("--max-body <bytes>", "the largest request body", wholeNumber(1, 2 ** 28), LIMITS.maxBody)
    .option(
      "--host <address>",
      "where to listen; any but this machine's own needs SHAPEWRIGHT_TOKEN or --public",
      address,
      "127.0.0.1",
    )
    .option("--public", "let anyone call it without a token")
    .option("--validate", "hold POST /workflows/NAME to the packet's type, as triggers always are")
    .option("--max-runs <count>", "how many runs may be in flight", wholeNumber(1, 10 ** 6), LIMITS.maxRuns)
    .option("--max-queue <count>", "how many more may wait for their turn", wholeNumber(0, 10 ** 6), LIMITS.maxQueue)
    .option("--keep-runs <count>", "how many ended runs /runs remembers", wholeNumber(0, 10 ** 6), LIMITS.keepRuns)
    .option(
      "--grace <seconds>",
      `how long runs may go on after a stop signal (default: ${LIMITS.graceMs / 1000})`,
      wholeNumber(0, 86_400),
    )
    .action(lazily(() => import("../commands/serve.ts")));
  historyOptions(serve);
}
