import { existsSync, statSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { version } from "../../package.json";

/** A path that names nothing is a wrong call, not a fault in a diagram. */
function existingPath(path: string): string {
  if (!existsSync(path)) throw new InvalidArgumentError("There is no such file or folder.");
  return path;
}

function existingFile(path: string): string {
  if (!existsSync(path)) throw new InvalidArgumentError("There is no such file.");
  if (statSync(path).isDirectory()) throw new InvalidArgumentError("It is a folder.");
  return path;
}

/** Loads a command only when it is called, so that none pays for another's imports. */
function lazily<Args extends unknown[]>(
  load: () => Promise<{ default: (...args: Args) => Promise<number> }>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load()).default(...args);
  };
}

export function createProgram(): Command {
  const program = new Command("shapewright")
    .description("An IDE in which the diagram is the program.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("(add --help to see how to call it)");
  const command = (name: string, description: string, ...examples: string[]): Command =>
    program
      .command(name)
      .description(description)
      .addHelpText("after", `\nExamples:\n${examples.map((example) => `  shapewright ${name} ${example}`).join("\n")}`);
  const onDiagram = (...args: Parameters<typeof command>): Command =>
    command(...args).argument("<file>", "a .shapes file", existingFile);

  command("open", "start the app", "app.shapes", "--no-window")
    .argument("[files...]", "diagrams to open", (path: string, earlier: string[] = []) => [
      ...earlier,
      existingFile(path),
    ])
    .option("--browser", "show the app in a browser window instead of Electron")
    .option("--no-window", "print the app's URL and serve it")
    .action(lazily(() => import("./open.ts")));
  onDiagram(
    "run",
    "build a diagram and run it in the current folder",
    "hello.shapes -- Ada",
    "app.shapes --workflow OrderWorkflow --packet @order.json --trace trace.json",
  )
    .option("--workflow <name>", "run this workflow instead of main, and print its final packet")
    .option("--packet <json>", "the workflow's packet: JSON, @file, or - for standard input (default: {})")
    .option("--trace <file>", "write every run and step of the workflows as JSON")
    .argument("[args...]", "the program's arguments, after --")
    .action(lazily(() => import("./run.ts")));
  onDiagram("build", "build a diagram into a folder that plain node runs", "app.shapes --out dist")
    .requiredOption("--out <dir>", "the output folder")
    .option("--json", "print { ok, built, cached, diagnostics }")
    .option("--keep-temp", "keep the generated sources, and say where they are")
    .action(lazily(() => import("./build.ts")));
  onDiagram("check", "report a diagram's problems without running anything", "app.shapes --json")
    .option("--json", "print { ok, diagnostics }")
    .action(lazily(() => import("./check.ts")));
  onDiagram("fmt", "rewrite a diagram in canonical form", "app.shapes").action(lazily(() => import("./fmt.ts")));
  onDiagram("export", "write a TypeScript project that needs no Shapewright", "app.shapes --target project --out app")
    .addOption(new Option("--target <target>", "what to write").choices(["project"]).default("project"))
    .requiredOption("--out <dir>", "a new folder, or that of an earlier export")
    .action(lazily(() => import("./export.ts")));
  command(
    "import",
    "make a diagram of a FlowSharp file, or of a folder of TypeScript",
    "order.fsd --out order.shapes",
    "my-project --out app.shapes",
  )
    .argument("<source>", "an .fsd file, or a folder", existingPath)
    .requiredOption("--out <file>", "the new .shapes file")
    .action(lazily(() => import("./import.ts")));
  return program;
}
