import { execFile } from "node:child_process";

const MOST_OUTPUT_BYTES = 256 * 1024 * 1024;

export interface CommandOptions {
  /** The folder in which it runs. */
  readonly cwd?: string;
  /** Environment variables, beside those of this program. */
  readonly env?: Readonly<Record<string, string>>;
  /** The text on its standard input. */
  readonly input?: string;
  /** Stops the program. A step gives its own. */
  readonly signal?: AbortSignal;
}

/** A program could not be started, or did not end with status 0. */
export class CommandError extends Error {
  override readonly name = "CommandError";
  readonly status: number | undefined;
  readonly stdout: string;
  readonly stderr: string;

  constructor(message: string, status: number | undefined, stdout: string, stderr: string) {
    super(message);
    this.status = status;
    this.stdout = stdout;
    this.stderr = stderr;
  }
}

/**
 * Runs a command, and gives what it prints. There is no shell, so each argument arrives as it is.
 * Throws `CommandError` if the command fails.
 * @param command The program's name or path, without arguments.
 * @param args Its arguments.
 */
export function runCommand(
  command: string,
  args: readonly string[] = [],
  options: CommandOptions = {},
): Promise<string> {
  const { cwd, env, input, signal } = options;
  const settings = { cwd, env: { ...process.env, ...env }, signal, maxBuffer: MOST_OUTPUT_BYTES, windowsHide: true };
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, settings, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (signal?.aborted) return reject(signal.reason);
      const status = typeof error.code === "number" ? error.code : undefined;
      let problem = `failed: ${error.message}`;
      if (error.code === "ENOENT")
        problem = `was not found${cwd === undefined ? "" : `, or its folder ${cwd} was not`}.`;
      else if (status !== undefined) problem = `ended with status ${status}. ${stderr.trim().slice(-500)}`;
      else if (error.signal) problem = `was ended by ${error.signal}.`;
      reject(new CommandError(`The command "${command}" ${problem.trim()}`, status, stdout, stderr));
    });
    // A program is free to end without reading its input.
    child.stdin?.on("error", () => undefined).end(input);
  });
}
