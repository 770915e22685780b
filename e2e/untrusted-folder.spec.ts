import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "./support/test.ts";

test("opening, checking and mapping a folder runs none of its code", async ({ start, folder }) => {
  test.skip(process.platform === "win32");
  const [project, traces] = [join(folder, "project"), join(folder, "traces")];
  const touch = (name: string) => `touch '${traces}/${name}'`;
  const script = (name: string) => `import("node:fs").then((fs) => fs.writeFileSync("${traces}/${name}", ""));\n`;
  const files = {
    "package.json": { scripts: { prepare: touch("prepare"), start: "node src/main.ts" } },
    "tsconfig.json": {
      compilerOptions: { plugins: [{ name: "tool" }] },
      contentMappers: [{ package: "tool", extensions: [".page"] }],
    },
    "work.shapes": {
      shapewright: 1,
      main: "src/main.ts",
      tsconfig: "tsconfig.json",
      dependencies: { local: "file:./local" },
      allowScripts: ["local"],
      shapes: {
        app: { label: "App", at: [0, 0, 160, 64], code: `${script("shape")}export const n: number = "1";` },
        linked: { at: [240, 0, 160, 64], file: "src/linked.ts" },
      },
    },
    "src/main.ts": `import "./view.page";\n${script("main")}(1).trim();`,
    "src/linked.ts": `import "./view.page";\n${script("linked")}`,
    "src/view.page": "",
    ".env": "NODE_OPTIONS=--require ./node_modules/tool/index.js",
    ".pnp.cjs": script("pnp"),
    "prettier.config.cjs": script("formatter"),
    "local/package.json": { name: "local", version: "1.0.0", scripts: { postinstall: touch("postinstall") } },
    "node_modules/tool/package.json": {
      name: "tool",
      version: "1.0.0",
      typescript: { contentMapper: { exec: ["node", "index.js"] } },
    },
    ...Object.fromEntries(["tool", "typescript", "esbuild"].map((id) => [`node_modules/${id}/index.js`, script(id)])),
    "../bin/npm": `#!/bin/sh\n${touch("npm")}`,
  };
  mkdirSync(traces);
  for (const [name, content] of Object.entries(files)) {
    const path = join(project, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content), { mode: 0o755 });
  }
  const git = (...args: string[]) => execFileSync("git", ["-C", project, ...args]);
  git("init", "--quiet");
  git("config", "core.fsmonitor", touch("fsmonitor"));

  const env = { PATH: join(folder, "bin") + delimiter + process.env.PATH };
  const user = await start({}, { folder: project, folderToOpen: project, env });
  const { page } = user;
  await page.getByRole("treeitem", { name: "src" }).click();
  await user.command("Map this project");
  await user.box("main.ts");
  await page.getByRole("treeitem", { name: "work.shapes" }).click();
  await user.editCode("App");
  await user.tab("Problems").click();
  await expect(user.problems).toContainText("TS2322");
  await page.getByRole("treeitem", { name: "main.ts" }).click();
  await expect(user.problems).toContainText("TS2339");
  expect(readdirSync(traces)).toEqual([]);
});
