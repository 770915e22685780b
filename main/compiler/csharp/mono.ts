import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { delimiter, isAbsolute, join } from "node:path";
import { error } from "../core/problems.ts";
import { comesWithMono } from "./libraries.ts";

/** Where Mono's installers put it, which an app's PATH may lack. */
const USUAL_FOLDERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["/Library/Frameworks/Mono.framework/Commands", "/opt/homebrew/bin", "/usr/local/bin"],
  win32: [join(process.env.ProgramFiles ?? "", "Mono", "bin")],
};

export interface Mono {
  readonly runtime: string;
  readonly compiler: string;
}

export function findMono(): Mono | undefined {
  const folders = [
    ...(process.env.PATH ?? "").split(delimiter).filter(isAbsolute),
    ...(USUAL_FOLDERS[process.platform] ?? []),
  ];
  const find = (name: string): string | undefined =>
    folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  const [runtime, compiler] = (process.platform === "win32" ? ["mono.exe", "mcs.bat"] : ["mono", "mcs"]).map(find);
  return runtime && compiler ? { runtime, compiler } : undefined;
}

export const NO_MONO = error("missing-tool", "Building C# needs Mono, and its `mcs` and `mono` are not on the PATH.", {
  help: "On Debian or Ubuntu: sudo apt install mono-mcs mono-runtime. On macOS: brew install mono. On Windows: the installer from mono-project.com.",
});

/** Runs the compiler in a folder, and gives what it printed. The arguments go through a file, so no shell sees them. */
async function compile(
  { compiler }: Mono,
  folder: string,
  args: readonly string[],
  signal?: AbortSignal,
): Promise<{ ok: boolean; log: string }> {
  await writeFile(join(folder, "arguments.rsp"), args.map((arg) => `"${arg}"\n`).join(""));
  const shell = process.platform === "win32";
  const options = {
    cwd: folder,
    shell,
    signal,
    windowsHide: true,
    maxBuffer: 64 * 1024 * 1024,
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  };
  const result = await new Promise<{ ok: boolean; log: string }>((done) =>
    execFile(shell ? `"${compiler}"` : compiler, ["@arguments.rsp"], options, (failure, stdout, stderr) =>
      done({ ok: !failure, log: stdout + stderr || (failure?.message ?? "") }),
    ),
  );
  signal?.throwIfAborted();
  return result;
}

/** The arguments for which a log asks: a choice among `Main` methods, and the parts of .NET that a library's types use. */
function curesIn(log: string): string[] {
  const wanted = [...log.matchAll(/error CS0012: .* assembly `([\w.]+),/g)].map(([, name = ""]) => name);
  return [
    ...(log.includes("error CS0017") ? ["-main:App.Program"] : []),
    ...wanted.filter(comesWithMono).map((name) => `-r:${name}.dll`),
  ];
}

export async function compileWithCures(
  mono: Mono,
  folder: string,
  args: readonly string[],
  signal?: AbortSignal,
): ReturnType<typeof compile> {
  const result = await compile(mono, folder, args, signal);
  const more = new Set(curesIn(result.log).filter((cure) => !args.includes(cure)));
  return more.size > 0 ? compileWithCures(mono, folder, [...args, ...more], signal) : result;
}
