import { execFile } from "node:child_process";
import { dirname } from "node:path";
import { oneLine } from "../../../common/base/text.ts";
import { LIMITS } from "../../../common/diagram/schema.ts";

export interface GitResult {
  /** Absent if git failed. */
  readonly output?: Buffer;
  readonly complaint: string;
  /** A number if git ran, and "ENOENT" if it is not installed. */
  readonly code?: number | string | null;
}

/** A repository's own settings can name commands, and a folder that was unpacked from an archive brings them along. */
const NO_COMMANDS = ["core.fsmonitor=", "core.hooksPath=/dev/null"];
const READ_ONLY = {
  LC_ALL: "C",
  // Refreshing the index would run a hook, and get in the way of the user's own git.
  GIT_OPTIONAL_LOCKS: "0",
  // A partial clone fetches what it lacks, with whatever command its remote names.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "none",
};
/** These would lead git to another repository, as they do within a hook. */
const OUTER_GIT = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined, GIT_CONFIG: undefined };

/** Reads from a repository without running anything that it names. Filters are the caller's to turn off. */
export function runGit(folder: string, args: readonly string[], settings: readonly string[] = []): Promise<GitResult> {
  const options = {
    // Windows looks for a program in the working folder first.
    cwd: dirname(process.execPath),
    encoding: "buffer",
    maxBuffer: LIMITS.bytes,
    timeout: 60_000,
    windowsHide: true,
    env: { ...process.env, ...OUTER_GIT, ...READ_ONLY },
  } as const;
  const overrides = [...NO_COMMANDS, ...settings].flatMap((setting) => ["-c", setting]);
  return new Promise((resolve) => {
    execFile("git", ["-C", folder, ...overrides, ...args], options, (error, output, errors) => {
      const complaint = oneLine(String(errors) || (error?.message ?? ""));
      resolve({ output: error ? undefined : output, complaint, code: error ? error.code : 0 });
    });
  });
}

/** The records that `-z` separates. */
export function recordsOf(output: Buffer | undefined): string[] {
  return String(output ?? "")
    .split("\0")
    .filter(Boolean);
}
