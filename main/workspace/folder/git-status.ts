import type { GitMark, GitStatus } from "../../../common/protocol/folder.ts";
import { recordsOf, runGit } from "./run-git.ts";

const MOST_MARKS = 20_000;
// A submodule has settings of its own, so git must not enter it.
const STATUS = "status --porcelain -z --branch --no-renames --ignore-submodules=all --ignored=matching -unormal -- .";

/** The settings that turn off every filter, which git would run on changed files; `undefined` if that cannot be done. */
async function withoutFilters(root: string): Promise<string[] | undefined> {
  const { output, code } = await runGit(root, ["config", "-z", "--name-only", "--get-regexp", "^filter\\."]);
  // 1 means that there are none.
  if (!output) return code === 1 ? [] : undefined;
  const filters = [...new Set(recordsOf(output).map((name) => name.slice(0, name.lastIndexOf("."))))];
  // A command line cannot name these.
  if (filters.some((filter) => /[=\ufffd]/.test(filter))) return undefined;
  return filters.flatMap((filter) => [`${filter}.clean=`, `${filter}.process=`, `${filter}.required=false`]);
}

function markOf(code: string): GitMark {
  if (code === "??") return "untracked";
  if (code === "!!") return "ignored";
  if (/U|AA|DD/.test(code)) return "conflict";
  return code.includes("D") ? "deleted" : code.includes("A") ? "added" : "modified";
}

/** What has changed within a folder since the last commit; `null` if git cannot say. */
export async function gitStatus(root: string): Promise<GitStatus | null> {
  const [settings, place] = await Promise.all([withoutFilters(root), runGit(root, ["rev-parse", "--show-prefix"])]);
  const output = settings && place.output && (await runGit(root, STATUS.split(" "), settings)).output;
  if (!output) return null;
  const prefix = String(place.output).replace(/\n$/, "");
  const [head = "", ...records] = recordsOf(output);
  return {
    branch: /^## (?!HEAD \()(?:No commits yet on )?(\S+?)(?:\.\.\.|$)/.exec(head)?.[1],
    marks: records.slice(0, MOST_MARKS).map((record) => [record.slice(3 + prefix.length), markOf(record.slice(0, 2))]),
  };
}
