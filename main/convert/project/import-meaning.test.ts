import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { writeDiagram } from "../../../common/format/write.ts";
import { startNode } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { parse, Workbench } from "../../testing/workbench.ts";
import { importProject } from "./import.ts";

const bench = new Workbench();

async function imported(files: Record<string, string>) {
  const { diagram, diagnostics } = await importProject(scratch(files), join(bench.folder, "test.shapes"));
  const { args } = bench.compiler.stage(await bench.buildDiagram(parse(writeDiagram(diagram))));
  return { diagram, args, warnings: diagnostics.map(({ code, message }) => `${code}: ${message}`).join("\n") };
}

const WORD = { "src/lib/word.ts": 'export const word = "hello";' };

test.each<[string, Record<string, string>, string]>([
  [
    "a command in a folder, beside another script",
    {
      ...WORD,
      "package.json": '{ "bin": "dist/cli/run.js" }',
      "src/cli/run.ts": 'import { word } from "../lib/word"; console.log(word);',
      "src/cli/other.ts": 'console.log("other");',
      "examples/broken.ts": 'import "not-installed";',
    },
    "hello",
  ],
  ["the only script", { ...WORD, "src/cli/run.ts": 'import { word } from "../lib/word"; console.log(word);' }, "hello"],
  [
    "the aliases and the options of a tsconfig",
    {
      ...WORD,
      "tsconfig.json": '{ "compilerOptions": { "strict": false, "baseUrl": "src", "paths": { "@/*": ["*"] } } }',
      "src/main.ts": `import { word } from "@/lib/word"; import { word as again } from "lib/word";
function echo(x) { return x; }
let box: HTMLElement | undefined;
console.log(echo(word), again, box);`,
    },
    "hello hello undefined",
  ],
  [
    "new.target",
    {
      "src/web/page.ts":
        'export class Page { static url = "/home"; address = ""; constructor() { this.address = new.target.url; } }',
      "src/main.ts": 'import { Page } from "./web/page"; console.log(new Page().address);',
    },
    "/home",
  ],
  [
    "types called like keywords, and a namespace called like a variable",
    {
      "src/kinds.ts": "export type infer<A> = A extends (infer E)[] ? E : never; export interface Rule { id: number }",
      "src/main.ts": `import * as rules from "./kinds";
function count() { const rules: rules.Rule[] = [{ id: 1 }]; return rules.length; }
const same = <rules>(value: rules): rules => value;
const n: rules.infer<number[]> = same(count());
console.log(n);`,
    },
    "1",
  ],
  [
    "names that only look alike",
    {
      "src/a.ts": "export const size = 1; export const depth = 5; export const Map = 3;",
      "src/b.ts": `export const size = 2;
export class Box { constructor(public size: number) {} }
export namespace Sizes { export const size = 4; }
export const own = () => { const size = "own"; return Object.keys({ size })[0]; };`,
      "src/main.ts": `import * as a from "./a"; import * as b from "./b";
class Hole { sum: number; constructor(public depth: number) { this.sum = depth + a.depth; } }
const isSmall = (size: unknown): size is 1 => size === a.size && { size }.size === 1;
console.log(a.size, b.size, new b.Box(3).size, b.Sizes.size, b.own(), { ...new Hole(1) }.depth, new Hole(1).sum, isSmall(1), new Map().size);`,
    },
    "1 2 3 4 size 1 6 true 0",
  ],
  [
    "JSX",
    {
      "tsconfig.json": '{ "compilerOptions": { "strict": false, "jsx": "react", "jsxFactory": "h" } }',
      "src/h.ts":
        'export const h = (tag, _, ...inner) => (typeof tag === "string" ? "<" + tag + ">" + inner.join("") : tag());',
      "src/ui/row.tsx":
        'import { h } from "../h"; export default function row() { return <b>row</b>; } export const Cell = () => <i />;',
      "src/main.tsx":
        'import { h } from "./h"; import Row, * as ui from "./ui/row"; console.log(<p><Row></Row><ui.Cell /></p>);',
    },
    "<p><b>row<i>",
  ],
])("an import keeps the meaning of %s", async (_, files, printed) => {
  const { args } = await imported(files);
  expect(await startNode(args).finished).toMatchObject({ stdout: `${printed}\n`, stderr: "" });
});

test("a library's build exports what its entry did, and what it cannot is reported", async () => {
  const { args, warnings } = await imported({
    "src/index.ts": `export { double, double as twice, type Size } from "./math/double"; export * from "./own";
export * as math from "./math/double"; export { default } from "./own"; export const version = 1;
export declare const removed: never;`,
    "src/own.ts": "export const half = (n: number) => n / 2; export default function make() {}",
    "src/inner.ts": "export const double = 0;",
    "src/math/double.ts": "export const double = (n: number) => n * 2; export type Size = number;",
  });
  const use = join(bench.folder, "use.mjs");
  const from = JSON.stringify(pathToFileURL(args.at(-1) ?? ""));
  writeFileSync(
    use,
    `import * as all from ${from}; console.log(Object.keys(all).join(), all.double(2), all.math.double(3));`,
  );
  expect((await startNode([...args.slice(0, -1), use]).finished).stdout).toBe(
    "double,half,make,math,twice,version 4 6\n",
  );
  expect(warnings).toMatch(/lost-export: .*no default export, so that export is now called "make"/);
  expect(warnings).toMatch(/lost-export: .*namespace "math"/);
});

test("a diagram that would do nothing says so, and names a package.json that cannot be read", async () => {
  const scripts = { "a/one.ts": "console.log(1);", "b/two.ts": "console.log(2);" };
  const { warnings } = await imported({ ...scripts, "package.json": '{ "bin": "a/one.ts", }' });
  expect(warnings).toMatch(/bad-manifest.*no-entry/s);
});
