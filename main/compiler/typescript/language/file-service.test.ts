import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch, writeFiles } from "../../../testing/scratch.ts";
import { FileLanguageService } from "./file-service.ts";

function project(files: Record<string, string>, ...opened: string[]) {
  const root = scratch(files);
  const open = new Map(opened.map((name) => [join(root, name), readFileSync(join(root, name), "utf8")]));
  const service = new FileLanguageService(() => open);
  onTestFinished(() => service.stop());
  const codes = async (name: string) => (await service.check(join(root, name))).map(({ code }) => code);
  return { root, open, service, codes };
}

test("a file is judged by its own tsconfig, though written for TypeScript 5, and follows edits here and on disk", async () => {
  const compilerOptions = { baseUrl: "src", paths: { "@/*": ["*"] }, moduleResolution: "Node", module: "CommonJS" };
  const { root, open, service, codes } = project(
    {
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "node_modules/@types/flags/index.d.ts": "declare const DEBUG: boolean;",
      "src/price.ts": "/** In cents. */\nexport const price = 5;",
      "src/app.ts": 'import { price } from "@/price";\nprice.toFixed();\nexport const loose = (any) => DEBUG;',
    },
    "src/app.ts",
  );
  const [app, at] = [join(root, "src/app.ts"), { shape: "", line: 2, column: 2 }];
  await service.followDisk(root);
  expect(await codes("src/app.ts")).toEqual([]);
  expect(await service.ask(app, "hover", at)).toContain("In cents.");
  expect(await service.ask(app, "definition", at)).toMatchObject([{ path: join(root, "src/price.ts"), line: 2 }]);
  expect(await service.ask(app, "complete", { ...at, column: 7 })).toContainEqual(
    expect.objectContaining({ label: "toPrecision" }),
  );

  writeFiles(root, { "src/price.ts": 'export const price = "five";' });
  await service.followDisk(root);
  expect(await codes("src/app.ts")).toEqual(["TS2551"]);
  open.set(join(root, "src/price.ts"), "export const price = 6;");
  expect(await codes("src/app.ts")).toEqual([]);
});

test.skipIf(process.platform === "win32")("no plug-in, formatter, compiler or npm is run for a project", async () => {
  const traces = scratch();
  const script = (name: string) => `require("fs").writeFileSync(${JSON.stringify(join(traces, name))}, "");`;
  const mapper = { name: "mapper", version: "1.0.0", typescript: { contentMapper: { exec: ["node", "index.js"] } } };
  const { root, service, codes } = project(
    {
      "app/tsconfig.json": JSON.stringify({
        compilerOptions: { plugins: [{ name: "plugin" }] },
        contentMappers: [{ package: "mapper", extensions: [".page"] }],
      }),
      "app/a.ts": 'import "./b.page";\nexport const count: number = "1";',
      "app/b.page": "",
      "loose.js": 'require("express");',
      "package.json": JSON.stringify({ dependencies: { express: "*" } }),
      "prettier.config.cjs": script("formatter"),
      "node_modules/plugin/index.js": script("plugin"),
      "node_modules/mapper/package.json": JSON.stringify(mapper),
      "node_modules/mapper/index.js": script("mapper"),
      "node_modules/typescript/lib/tsserver.js": script("compiler"),
      "bin/npm": `#!/bin/sh\ntouch '${traces}/npm'`,
    },
    "app/a.ts",
    "loose.js",
  );
  chmodSync(join(root, "bin/npm"), 0o755);
  vi.stubEnv("PATH", join(root, "bin") + delimiter + process.env.PATH);
  onTestFinished(() => void vi.unstubAllEnvs());
  await codes("loose.js");
  expect(await codes("app/a.ts")).toContain("TS2322");
  await service.ask(join(root, "loose.js"), "complete", { shape: "", line: 1, column: 1 });
  expect(readdirSync(traces)).toEqual([]);
});
