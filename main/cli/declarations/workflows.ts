import { InvalidArgumentError, Option } from "commander";
import { type Declarer, existingFile, lazily } from "./declarer.ts";

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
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
  onDiagram(
    "serve",
    "answer POST /workflows/NAME and GET /health on 127.0.0.1",
    "app.shapes",
    "app.shapes --port 0 --max-body 10000000",
  )
    .option("--port <number>", "the port, or 0 for any free one", wholeNumber(0, 65_535), 8080)
    .option("--max-body <bytes>", "the largest request body", wholeNumber(1, 2 ** 28), 1024 * 1024)
    .action(lazily(() => import("../commands/serve.ts")));
}
