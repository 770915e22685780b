import { spawn } from "node:child_process";

const MARK = "SHAPEWRIGHT_PATH";
const LIMIT_MS = 10_000;
const USUAL_FOLDERS = ["/opt/homebrew/bin", "/usr/local/bin"];

function askShell(shell: string): Promise<string | undefined> {
  // Interactive, because version managers set themselves up in .zshrc. Detached, so that it takes no terminal.
  const child = spawn(shell, ["-i", "-l", "-c", `echo ${MARK}; /usr/bin/printenv PATH`], {
    stdio: ["ignore", "pipe", "ignore"],
    detached: true,
  });
  const timer = setTimeout(() => child.kill("SIGKILL"), LIMIT_MS).unref();
  return new Promise<string | undefined>((resolve) => {
    let printed = "";
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      printed += text;
      // A profile may print before this, and may leave a process that keeps the pipe open.
      const path = new RegExp(`${MARK}\n(.*)\n`).exec(printed)?.[1];
      if (path !== undefined) resolve(path);
    });
    child.on("error", () => resolve(undefined)).on("close", () => resolve(undefined));
    child.on("exit", (_status, signal) => signal && resolve(undefined));
    child.on("exit", () => clearTimeout(timer));
  });
}

/** The PATH of the user's terminal. An app that the Finder starts lacks it, and so npm, npx, git and Mono. */
export async function loginPath(shell: string, current: string): Promise<string> {
  const folders = [(await askShell(shell)) ?? "", current].flatMap((path) => path.split(":"));
  return [...new Set([...folders, ...USUAL_FOLDERS])].filter(Boolean).join(":");
}
