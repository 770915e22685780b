import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { readDiagram } from "../common/format/read.ts";
import { createProgram } from "./cli/program.ts";
import { findMono } from "./compiler/csharp/mono.ts";
import { docsFolder, installRoot, samplesFolder } from "./platform/install-paths.ts";
import { codeBlocks, runExample } from "./testing/manual.ts";
import { startNode } from "./testing/processes.ts";
import { lacksPython } from "./testing/python.ts";
import { scratch, writeFiles } from "./testing/scratch.ts";
import { parse, Workbench } from "./testing/workbench.ts";

/** The files that the manual's diagrams name. */
const PROJECT = {
  "tsconfig.json": '{ "compilerOptions": { "strict": true, "paths": { "@/*": ["./src/*"] } } }',
  "schema.sql": "create table orders (id integer);",
  "src/cli.ts": 'import "./billing/invoice.ts";',
  "src/billing/invoice.ts": "export const terms = 30;",
  "src/database.ts": "export const db = { exec(sql: string): void {} };",
  "src/price.ts": "export const price = ({ net }: { net: number }): number => net * 1.2;",
};
const bench = new Workbench();
writeFiles(bench.folder, PROJECT);
const pages = ["README.md", ...readdirSync(docsFolder).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const textOf = (page: string) => readFileSync(join(installRoot, page), "utf8");
const { commands } = createProgram();

/** Those that end by themselves and need no network. The tutorial's run on the diagram that its own test draws. */
const RUNS = /^(shapewright (?!open|serve|mcp)|node )/;

function folderWithExamples() {
  const orders = readFileSync(join(samplesFolder, "order-pipeline.shapes"));
  const folder = scratch({
    ...Object.fromEntries(["app", "old", "new", "orders"].map((name) => [`${name}.shapes`, orders])),
    "order.json": '{ "item": "lamp", "card": "good" }',
    "order.fsd": readFileSync(join(installRoot, "main/convert/flowsharp/testing/order.fsd")),
    "my-project/main.ts": "console.log(1);",
  });
  cpSync(samplesFolder, join(folder, "samples"), { recursive: true });
  return folder;
}

describe.each(pages)("%s", (page) => {
  const blocks = codeBlocks(textOf(page));

  test("links to pages, headings and source files that exist", () => {
    const prose = textOf(page).replace(/```[\s\S]*?```/g, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      if (!existsSync(join(installRoot, path))) return true;
      const anchors = [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      return anchor !== "" && !anchors.includes(anchor);
    });
    const gone = [...prose.matchAll(/`((?:common|main|renderer|runtime|e2e|scripts)\/[\w./-]+)`/g)].filter(
      ([, path]) => !existsSync(join(installRoot, path)),
    );
    expect([...broken, ...gone].map(([link]) => link)).toEqual([]);
  });

  for (const { text, before } of blocks.filter(({ text }) => text.startsWith("shapewright: 1"))) {
    // Installing would take the network, and minutes for a package that compiles.
    if (/^dependencies:/m.test(text)) {
      test("its diagram reads without a fault", () => expect(readDiagram(text).diagnostics).toEqual([]));
      continue;
    }
    test("its diagram builds, and prints what the page says", async ({ skip }) => {
      skip(text.includes("language: csharp") && !findMono(), "it needs Mono");
      skip(/language: python|^main: .*\.py/m.test(text) && lacksPython, "it needs Python");
      const modules = await bench.buildDiagram(parse(text));
      const { command, args } = bench.compiler.stage(modules);
      const { stdout, status } = await startNode(args, { command }).finished;
      expect([status, stdout.trim()]).toEqual([0, /prints `(.*)`/.exec(before)?.[1] ?? ""]);
    });
  }

  const lines = blocks.flatMap(({ language, text }) =>
    language === "sh" ? text.split("\n").filter((line) => RUNS.test(line)) : [],
  );
  if (lines.length > 0 && page !== "docs/tutorial.md")
    test.skipIf(process.platform === "win32")("its commands succeed", async () => {
      const folder = folderWithExamples();
      for (const line of lines) {
        // A page that makes its own diagram, or reads a trace, says so.
        if (/^shapewright (init app|import .*--out app\.shapes)/.test(line)) rmSync(join(folder, "app.shapes"));
        if (line.includes("--from-trace")) await runExample("shapewright run orders.shapes --trace trace.json", folder);
        const printed = await runExample(line, folder);
        expect(printed.trim()).toMatch(/# prints (.*)/.exec(line)?.[1] ?? "");
      }
    });
});

test("the manual names every command and option, and no other", () => {
  const manual = pages.map(textOf).join("\n");
  const known = commands.flatMap((command) => command.options.map(({ long }) => `${command.name()} ${long}`));
  const shown = [...manual.matchAll(/^(?:\$ )?shapewright ([a-z]+) (.*)/gm)].flatMap(([, name, rest]) =>
    (rest.match(/--[a-z][a-z-]+/g) ?? []).map((option) => `${name} ${option}`),
  );
  expect(shown.filter((option) => !known.includes(option))).toEqual([]);
  expect(known.filter((option) => !manual.includes(option.split(" ")[1]))).toEqual([]);
  expect(
    commands.map((command) => command.name()).filter((name) => !textOf("docs/cli.md").includes(`[\`${name}\`]`)),
  ).toEqual([]);
});
