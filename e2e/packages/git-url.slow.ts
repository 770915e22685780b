// `npm run test:install`. Each test installs all the build's tools, which takes too long for `npm test`.
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratch } from "../../main/testing/scratch.ts";
import { copyProject, expectWorkingCommand, run } from "./support.ts";

async function gitUrl() {
  const source = scratch();
  copyProject(source);
  await run(source, "git", "init", "--quiet");
  await run(source, "git", "add", ".");
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"];
  await run(source, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--message=Test");
  return `git+${pathToFileURL(source)}`;
}

test("a git URL installs into a project", async () => {
  const project = scratch({ "package.json": "{}" });
  await run(project, "npm", "install", "--prefer-offline", await gitUrl());
  await expectWorkingCommand(join(project, "node_modules/.bin"), join(project, "node_modules/shapewright"));
});

test("a git URL installs globally by way of `npm pack`, as the direct way advises", async () => {
  const [prefix, url] = [scratch(), await gitUrl()];
  const install = (into: string, what: string) =>
    run(into, "npm", "install", "--global", "--prefix", into, "--prefer-offline", what);
  await expect(install(scratch(), url)).rejects.toThrow("Run `npm pack` with that URL");
  const [{ filename }] = JSON.parse((await run(prefix, "npm", "pack", "--json", "--prefer-offline", url)).stdout);
  await install(prefix, join(prefix, filename));
  await expectWorkingCommand(join(prefix, "bin"), join(prefix, "lib/node_modules/shapewright"));
});

test("`npm ci` builds nothing, and `npm pack` then builds once and installs nothing", async () => {
  const clone = scratch();
  copyProject(clone);
  await run(clone, "npm", "ci", "--prefer-offline");
  expect(existsSync(join(clone, "dist"))).toBe(false);
  const { stdout, stderr } = await run(clone, "npm", "pack", "--json");
  expect(stderr.match(/Building…|Installing dependencies…/g)).toEqual(["Building…"]);
  expect(JSON.parse(stdout)[0].files.map(({ path }) => path)).toContain("dist/renderer/index.html");
  const builtAt = () => statSync(join(clone, "dist/main/cli.js")).mtimeMs;
  const before = builtAt();
  expect((await run(clone, "npm", "start", "--", "--help")).stdout).toContain("--no-window");
  expect(builtAt()).toBe(before);
});
