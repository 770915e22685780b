import { chmodSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratch } from "../testing/scratch.ts";
import { loginPath } from "./login-path.ts";
import { macMenus } from "./mac-menus.ts";
import { destinationOf, filesIn, isPermitted } from "./policy.ts";

const APP = "http://127.0.0.1:4100/secret/";

test.each([
  [`${APP}?second`, "window"],
  ["https://example.com/page", "browser"],
  ["HTTP://127.0.0.1:8080/", "browser"],
  [`${APP}icon.svg`, "nowhere"],
  [`${APP}../other/`, "nowhere"],
  ["file:///notes.txt", "nowhere"],
  ["mailto:someone@example.com", "nowhere"],
  [`blob:${APP}`, "nowhere"],
  ["about:blank", "nowhere"],
  ["not a link", "nowhere"],
])("the link %s opens in: %s", (link, destination) => {
  expect(destinationOf(link, APP)).toBe(destination);
});

test("the app's own page may use the clipboard, and nothing else is permitted", () => {
  expect(isPermitted("clipboard-read", `${APP}?second`, APP)).toBe(true);
  expect(isPermitted("clipboard-sanitized-write", "http://127.0.0.1:4100/", APP)).toBe(true);
  expect(isPermitted("clipboard-read", "http://127.0.0.1:4101/", APP)).toBe(false);
  expect(isPermitted("clipboard-read", "", APP)).toBe(false);
  expect(isPermitted("media", APP, APP)).toBe(false);
});

test("files are picked from a command line, as paths or as URLs", () => {
  const folder = scratch({ program: "", "plain.yaml": "" });
  const url = pathToFileURL(join(folder, "é b.SHAPES")).href;
  const args = ["program", "--log-file=x.shapes", folder, "gone.shapes", url, "plain.yaml", "stray", "file://%"];
  expect(filesIn(args, folder)).toEqual(["gone.shapes", "é b.SHAPES", "plain.yaml"].map((name) => join(folder, name)));
  expect(filesIn(["program", folder, "--folder=app"], folder)).toEqual([join(folder, "app")]);
});

test("the Edit menu of macOS keeps the app's commands, and gives text fields their keys", () => {
  const done: string[] = [];
  const groups = [["edit.undo"], ["edit.paste", "edit.duplicate"]].map((ids) => ids.map((id) => ({ id, title: id })));
  const bar = macMenus([{ title: "Edit", groups }], {
    runCommand: (id) => done.push(id),
    editText: (action) => done.push(action),
  });
  expect(bar.map(({ role, label }) => role ?? label)).toEqual(["appMenu", "Edit", "windowMenu"]);
  const [undo, separator, paste, duplicate] = bar[1].submenu;
  expect([undo.accelerator, separator, paste]).toEqual(["Command+Z", { type: "separator" }, { role: "paste" }]);
  undo.click(undo, undefined, { triggeredByAccelerator: true });
  undo.click(undo, undefined, { triggeredByAccelerator: false });
  duplicate.click(duplicate, undefined, {});
  expect(done).toEqual(["undo:", "edit.undo", "edit.duplicate"]);
});

test.skipIf(process.platform === "win32")("the login shell's PATH is taken, whatever its profile does", async () => {
  const folder = scratch({
    chatty: '#!/bin/sh\nprintf "Welcome\\n/not/this"\nPATH="/my tools:/bin" exec /bin/sh -c "$4"\n',
    broken: "#!/bin/sh\nexit 1\n",
  });
  for (const name of ["chatty", "broken"]) chmodSync(join(folder, name), 0o755);
  const pathFrom = (name) => loginPath(join(folder, name), "/usr/bin:/bin");
  expect(await pathFrom("chatty")).toBe("/my tools:/bin:/usr/bin:/opt/homebrew/bin:/usr/local/bin");
  for (const name of ["broken", "absent"])
    expect(await pathFrom(name)).toBe("/usr/bin:/bin:/opt/homebrew/bin:/usr/local/bin");
});
