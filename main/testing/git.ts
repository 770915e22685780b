import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** Makes a folder a repository, and gives a way to run git there that the user's own settings do not reach. */
export function repositoryIn(folder: string): (...args: string[]) => { status: number | null; said: string } {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_CONFIG_GLOBAL: join(folder, ".git", "none"),
    GIT_CONFIG_NOSYSTEM: "1",
  };
  const git: ReturnType<typeof repositoryIn> = (...args) => {
    const options = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    const { status, stdout, stderr } = spawnSync("git", [...options, ...args], { cwd: folder, env, encoding: "utf8" });
    return { status, said: stdout + stderr };
  };
  git("init", "--initial-branch=main");
  return git;
}
