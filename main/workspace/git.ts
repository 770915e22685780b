import { basename, dirname } from "node:path";
import { encodingOf } from "../../common/base/text.ts";
import { FileError } from "../platform/file-error.ts";
import { type GitResult, runGit } from "./folder/run-git.ts";

async function git(folder: string, ...args: string[]): Promise<GitResult> {
  const result = await runGit(folder, args);
  if (result.code !== "ENOENT") return result;
  throw new FileError("git was not found. Install it, or put it on the PATH, to compare with HEAD.");
}

/** A file's text in the last commit, or a `FileError` that says why there is none. */
export async function textAtHead(path: string): Promise<string> {
  const [folder, name] = [dirname(path), basename(path)];
  const { output, complaint } = await git(folder, "cat-file", "blob", `HEAD:./${name}`);
  if (output) return new TextDecoder(encodingOf(output)).decode(output);
  if (complaint.includes("not a git repository")) throw new FileError(`${name} is not in a git repository.`);
  const isRepository = (await git(folder, "rev-parse", "--git-dir")).output !== undefined;
  const isCommitted = (await git(folder, "rev-parse", "--verify", `HEAD:./${name}`)).output !== undefined;
  throw new FileError(
    isRepository && !isCommitted
      ? `${name} has not been committed, so git HEAD has no version of it.`
      : `git cannot read ${name} from HEAD: ${complaint}`,
  );
}

/** Tells which paths from a folder git ignores. Without git, or outside a repository, none. */
export async function ignoredByGit(folder: string): Promise<(path: string) => boolean> {
  const args = [
    "-c",
    "core.fsmonitor=false",
    "ls-files",
    "-z",
    "--others",
    "--ignored",
    "--exclude-standard",
    "--directory",
  ];
  const { output } = await git(folder, ...args).catch(() => ({ output: undefined }));
  // A folder that is ignored as a whole has still been asked for.
  const listed = String(output ?? "")
    .split("\0")
    .filter((entry) => entry !== "" && entry !== "./");
  return (path) => listed.some((entry) => (entry.endsWith("/") ? path.startsWith(entry) : path === entry));
}
