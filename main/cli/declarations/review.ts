import { Option } from "commander";
import { type Declarer, existingFile, lazily } from "./declarer.ts";

export function declareReview({ command, onDiagram }: Declarer): void {
  onDiagram(
    "describe",
    "print a diagram's structure, and the paths through its workflows",
    "app.shapes",
    "app.shapes --format mermaid",
  )
    .addOption(new Option("--format <format>", "how to print it").choices(["text", "json", "mermaid"]).default("text"))
    .addOption(new Option("--json", "short for --format json").implies({ format: "json" }))
    .action(lazily(() => import("../commands/describe.ts")));
  onDiagram(
    "render",
    "draw a diagram as a picture or a web page, without a browser",
    "app.shapes --out app.svg",
    "app.shapes --out app-dark.png --theme dark",
    "app.shapes --out app.html",
  )
    .requiredOption("--out <file>", "the .svg, .png or .html file to write")
    .addOption(new Option("--theme <theme>", "the colours").choices(["light", "dark"]).default("light"))
    .action(lazily(() => import("../commands/render.ts")));
  command(
    "diff",
    "compare two diagrams as graphs, and say how much the changes matter",
    "old.shapes new.shapes",
    "old.shapes new.shapes --json --fail-on breaking",
  )
    .argument("<before>", "the earlier diagram", existingFile)
    .argument("<after>", "the later diagram", existingFile)
    .option("--json", "print { impact, changes }")
    .addOption(
      new Option("--fail-on <impact>", "exit with 1 if the impact is this or greater").choices([
        "cosmetic",
        "minor",
        "breaking",
      ]),
    )
    .action(lazily(() => import("../commands/diff.ts")));
  command(
    "merge",
    "merge two versions of a diagram into the first, as a git merge driver",
    "base.shapes ours.shapes theirs.shapes",
  )
    .argument("<base>", "their common ancestor; an empty file if they have none", existingFile)
    .argument("<ours>", "our version, which the result replaces", existingFile)
    .argument("<theirs>", "their version", existingFile)
    .option("--name <path>", "what messages call the file (git's %P)")
    .addHelpText(
      "after",
      `\nIt exits with 1 on a conflict. To have git use it:
  git config merge.shapewright.driver "shapewright merge %O %A %B --name %P"
  echo "*.shapes merge=shapewright" >> .gitattributes`,
    )
    .action(lazily(() => import("../commands/merge.ts")));
}
