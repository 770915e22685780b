import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { globSync } from "tinyglobby";
import { expect, onTestFinished } from "vitest";
import { installRoot } from "../../main/platform/install-paths.ts";
import { scratch } from "../../main/testing/scratch.ts";

/** What `npm test` tells its scripts about this project, which a user's own terminal would not know. */
const OF_THIS_RUN =
  /^(npm_(package|lifecycle)_|VITEST|npm_command$|npm_config_local_prefix$|INIT_CWD$|NODE_PATH$|NODE_ENV$)/i;
export const USER_ENV = Object.fromEntries(
  Object.entries(process.env).map(([name, value]) => [name, OF_THIS_RUN.test(name) ? undefined : value]),
);

export function run(cwd: string, command: string, ...args: string[]) {
  return promisify(execFile)(command, args, { cwd, env: USER_ENV }).catch(({ message, stdout }) => {
    throw new Error(`${message}\n${stdout}`);
  });
}

/** Copies the project without what git ignores, but for the names in `kept`, so that packing leaves the checkout alone. */
export function copyProject(to: string, ...kept: string[]) {
  const ignored = [".git", ...readFileSync(join(installRoot, ".gitignore"), "utf8").split(/\/?\r?\n/)];
  const filter = (path: string) => {
    const name = basename(relative(installRoot, path));
    return name === "" || kept.includes(name) || !ignored.includes(name);
  };
  cpSync(installRoot, to, { recursive: true, filter });
}

/** Every file of the project that an installed Shapewright may read. */
export function readAtRunTime(): string[] {
  const patterns = ["dist/{main,renderer}/**", "runtime/**", "samples/**", "docs/*.md"];
  return globSync(patterns, {
    cwd: installRoot,
    ignore: ["**/*.test.ts", "runtime/tsconfig.json", "**/{__pycache__,node_modules,precompiled}/**"],
  });
}

export async function expectPage(url: string) {
  const page = await (await fetch(url)).text();
  expect(page).toContain("<title>Shapewright</title>");
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], url));
  expect([script.status, script.headers.get("content-type")]).toEqual([200, "text/javascript"]);
  await script.arrayBuffer();
  // The manual's pictures travel with the page.
  const picture = readdirSync(join(installRoot, "dist/renderer/assets")).find((name) => /^window-.*\.png$/.test(name));
  expect((await fetch(new URL(`assets/${picture}`, url), { method: "HEAD" })).headers.get("content-type")).toBe(
    "image/png",
  );
}

/** Uses the command that npm has put in `bin`, from a folder that holds nothing else. */
export async function expectWorkingCommand(bin: string, installed: string) {
  const [command, cwd] = [join(bin, "shapewright"), scratch()];
  cpSync(join(installed, "samples"), cwd, { recursive: true });
  expect((await run(cwd, command, "run", "hello.shapes", "--", "Ada")).stdout).toBe("Hello, Ada!\n");
  const checked = await run(cwd, command, "check", "agent.shapes", "--json");
  expect(JSON.parse(checked.stdout)).toMatchObject({ ok: true, diagnostics: [] });

  const app = spawn(command, ["open", "--no-window"], {
    cwd,
    env: { ...USER_ENV, SHAPEWRIGHT_HOME: join(cwd, "home") },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(app, "close");
  onTestFinished(async () => {
    app.kill();
    await closed;
  });
  const [url] = await once(createInterface(app.stdout), "line");
  await expectPage(url);
}
