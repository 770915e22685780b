import { spawn } from "node:child_process";
import { plural } from "../../../common/base/text.ts";
import { errorCode } from "../file-error.ts";
import { findNpm } from "./find-npm.ts";

export class PackageError extends Error {}

export interface Work {
  readonly signal?: AbortSignal;
  onProgress?(text: string): void;
}

// Packages end up in a bundle, where nothing that an install script builds could be used.
const ARGUMENTS = [
  "install",
  "--include=dev",
  "--ignore-scripts",
  "--no-audit",
  "--no-fund",
  "--no-update-notifier",
  "--package-lock",
  "--omit-lockfile-registry-resolved",
  "--fetch-retries=0",
  "--loglevel=http",
];
const NO_NPM = "npm was not found. Install Node.js, which includes it, or put npm on the PATH.";

function explainFailure(log: string): string {
  const code = /^npm (?:error|ERR!) code (\S+)/m.exec(log)?.[1] ?? "";
  const wanted = /'(\S+?)@[^']*' (?:is not in this registry|could not be found)/.exec(log)?.[1];
  if (code === "E404")
    return `The npm registry has no package ${wanted ? `"${wanted}"` : "of that name"}. Check its spelling.`;
  if (code === "ETARGET")
    return `The npm registry has no version that matches ${/version found for (.*?)\.?$/m.exec(log)?.[1] ?? "that range"}.`;
  if (/^(ENOTFOUND|EAI_AGAIN|ECONN|ETIMEDOUT|ENETUNREACH|EHOSTUNREACH|ERR_SOCKET)/.test(code))
    return `The npm registry cannot be reached (${code}). Check the network, or npm's proxy settings.`;
  const lines = log.split("\n").filter((line) => /^npm (error|ERR!)/.test(line) && !/complete log/.test(line));
  return `npm failed: ${lines
    .slice(0, 4)
    .map((line) => line.replace(/^npm \S+ /, ""))
    .join(" ")}`;
}

/** Installs what a folder's package.json lists. No text of the user's is on the command line. */
export function npmInstall(folder: string, { signal, onProgress }: Work): Promise<void> {
  // Under `npm start`, these would point the install at Shapewright's own folder.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(local_)?prefix$|^ELECTRON_RUN_AS_NODE$/i.test(name),
  );
  const npm = findNpm();
  if (!npm) return Promise.reject(new PackageError(NO_NPM));
  return new Promise((resolve, reject) => {
    const child = spawn(npm.command, [...npm.args, ...ARGUMENTS], {
      cwd: folder,
      env: { ...Object.fromEntries(inherited), ...npm.env },
      signal,
      windowsHide: true,
      stdio: ["ignore", "ignore", "pipe"],
    });
    let log = "";
    let fetched = 0;
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      log = (log + text).slice(-20_000);
      const more = text.match(/^npm http (fetch|cache) .*\.tgz/gm)?.length ?? 0;
      fetched += more;
      if (more > 0) onProgress?.(`Fetched ${plural(fetched, "package")}…`);
    });
    child.on("error", (error) =>
      reject(
        new PackageError(
          signal?.aborted
            ? "The install was cancelled."
            : errorCode(error) === "ENOENT"
              ? NO_NPM
              : `npm could not be started: ${error.message}`,
        ),
      ),
    );
    child.on("close", (status) => (status === 0 ? resolve() : reject(new PackageError(explainFailure(log)))));
  });
}
