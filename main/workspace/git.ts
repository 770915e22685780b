import { execFile } from "node:child_process";
import { basename, dirname } from "node:path";
import { encodingOf, oneLine } from "../../common/base/text.ts";
import { LIMITS } from "../../common/diagram/schema.ts";
import { FileError } from "../platform/file-error.ts";

/** `output` is absent if git failed. */
function git(folder: string, ...args: string[]): Promise<{ output?: Buffer; complaint: string }> {
  // With -C instead of a working folder, Windows does not look for git beside the diagram.
  const options = {
    encoding: "buffer",
    maxBuffer: LIMITS.bytes,
    windowsHide: true,
    env: { ...process.env, LC_ALL: "C" },
  } as const;
  return new Promise((resolve, reject) => {
    execFile("git", ["-C", folder, ...args], options, (error, output, errors) => {
      if (error?.code === "ENOENT")
        reject(new FileError("git was not found. Install it, or put it on the PATH, to compare with HEAD."));
      else
        resolve({ output: error ? undefined : output, complaint: oneLine(String(errors) || (error?.message ?? "")) });
    });
  });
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
