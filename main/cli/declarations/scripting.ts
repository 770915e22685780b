import { type Declarer, existingFile, lazily } from "./declarer.ts";

export function declareScripting({ command, onDiagram }: Declarer): void {
  command(
    "init",
    "write a new diagram from a sample",
    "",
    "orders --template order-pipeline",
    "app --template empty",
    "my-steps --pack",
  )
    .argument("[file]", "the new file (default: the template's name)")
    .option("--template <name>", "a sample's name, or empty", "hello")
    .option("--pack", "start a pack of steps instead: an npm package, in a folder of that name")
    .action(lazily(() => import("../commands/init.ts")));
  command("schema", "print the format's JSON Schema", "> shapes.schema.json").action(
    lazily(() => import("../commands/schema.ts")),
  );
  onDiagram(
    "edit",
    "change a diagram by operations, all or none",
    `app.shapes '{op: add, id: lib, kind: assembly}' '{op: connect, from: app, to: lib}'`,
    "app.shapes @operations.json --json",
  )
    .argument(
      "<operations...>",
      "JSON or YAML, @file, or - for standard input; `op` is add, set, replace, remove, connect, set-connector, disconnect, insert, resolve or settings",
    )
    .option("--json", "print { ok, changed, error? }")
    .action(lazily(() => import("../commands/edit.ts")));
  command(
    "mcp",
    "serve the diagrams in the current folder to an agent, over standard input and output",
    "",
    "--workflows orders.shapes",
  )
    .option("--workflows <file>", "offer that diagram's workflows as tools instead", existingFile)
    .action(lazily(() => import("../commands/mcp.ts")));
}
