import { chmodSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { removeFile } from "../../platform/remove.ts";
import { repositoryIn } from "../../testing/git.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";
import { textAtHead } from "../git.ts";
import { listFiles } from "./entries.ts";
import { gitStatus } from "./git-status.ts";

function repository(files: Record<string, string>, root = scratch()) {
  const write = (path: string, text: string) => writeFiles(root, { [path]: text });
  writeFiles(root, files);
  const git = repositoryIn(root);
  git("add", ".");
  git("commit", "-m", "First");
  return { root, write, git };
}

test("marks and files are relative to the open folder, which may be a part of the repository", async () => {
  const { root, write, git } = repository({ ".gitignore": "out\n", "app/é a.ts": "1", "app/gone.ts": "", "b.ts": "1" });
  for (const path of ["app/é a.ts", "b.ts", "app/new/c.ts", "app/staged.ts", "app/out/d.js"]) write(path, "22");
  git("add", "app/staged.ts");
  removeFile(join(root, "app/gone.ts"));
  const { branch, marks = [] } = (await gitStatus(join(root, "app"))) ?? {};
  expect([branch, Object.fromEntries(marks)]).toEqual([
    "main",
    { "é a.ts": "modified", "gone.ts": "deleted", "new/": "untracked", "staged.ts": "added", "out/": "ignored" },
  ]);
  expect(await listFiles(join(root, "app"))).toEqual(["new/c.ts", "staged.ts", "é a.ts"]);
});

test("a folder outside git has no marks, and its packages are not listed", async () => {
  const root = scratch({ ".env": "", "node_modules/a.js": "" });
  expect([await gitStatus(root), await listFiles(root)]).toEqual([null, [".env"]]);
});

test.skipIf(process.platform === "win32")("no command that a repository names is run", async () => {
  const [root, traces] = [scratch(), scratch()];
  const command = (name: string) => `touch '${traces}/${name}'; false`;
  const inner = repository({ ".gitattributes": "c filter=inner\n", c: "1" }, join(root, "inner"));
  const { write, git } = repository({ ".gitattributes": "a filter=One.x\nb filter=two\n", a: "1", b: "1" }, root);
  inner.git("config", "filter.inner.clean", command("submodule"));
  git("config", "core.fsmonitor", command("fsmonitor"));
  git("config", "filter.One.x.clean", command("clean"));
  git("config", "include.path", "more");
  write(".git/more", `[filter "two"]\nprocess = "${command("process")}"\n`);
  write(".git/hooks/post-index-change", `#!/bin/sh\n${command("hook")}\n`);
  chmodSync(join(root, ".git/hooks/post-index-change"), 0o755);
  // With the same size and another time, git has to read a file to know.
  write("a", "2");
  for (const path of ["a", "b", "inner/c"]) utimesSync(join(root, path), 1, 1);

  expect((await gitStatus(root))?.marks).toEqual([["a", "modified"]]);
  expect(await listFiles(root)).toContain("a");
  expect(await textAtHead(join(root, "a"))).toBe("1");
  expect(readdirSync(traces)).toEqual([]);

  // The same repository does run them all for a plain `git status`, which gives up at the filter that is a process.
  git("status");
  git("config", "--unset", "include.path");
  git("status");
  expect(readdirSync(traces).sort()).toEqual(["clean", "fsmonitor", "hook", "process", "submodule"]);
});
