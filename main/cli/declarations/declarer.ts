import { existsSync, statSync } from "node:fs";
import { type Command, InvalidArgumentError } from "commander";

/** A path that names nothing is a wrong call, not a fault in a diagram. */
export function existingPath(path: string): string {
  if (!existsSync(path)) throw new InvalidArgumentError("There is no such file or folder.");
  return path;
}

export function existingFile(path: string): string {
  if (!existsSync(path)) throw new InvalidArgumentError("There is no such file.");
  if (statSync(path).isDirectory()) throw new InvalidArgumentError("It is a folder.");
  return path;
}

/** An unset shell variable gives an empty path, which would mean the current folder. */
export function outputPath(path: string): string {
  if (path === "") throw new InvalidArgumentError("It is empty.");
  return path;
}

/** Loads a command only when it is called, so that none pays for another's imports. */
export function lazily<Args extends unknown[]>(
  load: () => Promise<{ default: (...args: Args) => Promise<number> }>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load()).default(...args);
  };
}

type Declare = (name: string, description: string, ...examples: string[]) => Command;

export interface Declarer {
  readonly command: Declare;
  /** A command whose first argument is a diagram. */
  readonly onDiagram: Declare;
}

export function declarerOf(program: Command): Declarer {
  const command = (name: string, description: string, ...examples: string[]): Command =>
    program
      .command(name)
      .description(description)
      .addHelpText(
        "after",
        `\nExamples:\n${examples.map((example) => `  shapewright ${name} ${example}`.trimEnd()).join("\n")}`,
      );
  const onDiagram = (...args: Parameters<typeof command>): Command =>
    command(...args).argument("<file>", "a .shapes file", existingFile);

  return { command, onDiagram };
}
