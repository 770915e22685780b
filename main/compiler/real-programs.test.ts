import { existsSync, mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { cli, startNode } from "../testing/processes.ts";
import { scratch, writeFiles } from "../testing/scratch.ts";
import { parse } from "../testing/workbench.ts";
import { Compiler } from "./driver/compiler.ts";
import { writeBuild } from "./driver/write-build.ts";

const json = JSON.stringify;

function diagramOf(shapes, settings = {}) {
  const all = typeof shapes === "string" ? { app: shapes } : shapes;
  const records = Object.entries(all).map(([id, shape]) => [id, typeof shape === "string" ? { code: shape } : shape]);
  return json({ shapewright: 1, ...settings, shapes: Object.fromEntries(records) });
}

/** A project in `home/source`, with a compiler for a diagram in it. */
function project(files, place = "app.shapes") {
  const home = scratch();
  const source = join(home, "source");
  writeFiles(source, files);
  const path = join(source, place);
  mkdirSync(dirname(path), { recursive: true });
  const compiler = new Compiler(path);
  onTestFinished(() => compiler.dispose());
  const build = (text, variant = {}) => compiler.build(parse(text), {}, variant);
  const printed = async (args) => {
    const { stdout, stderr } = await startNode(args, { cwd: home }).finished;
    return (stdout + stderr).trimEnd();
  };
  const run = async (text, variant) => {
    const { modules, diagnostics } = await build(text, variant);
    return modules ? printed(compiler.stage(modules).args) : json(diagnostics);
  };
  /** Runs a build after it and its sources have both been moved. */
  const runMoved = async (text) => {
    const { modules, diagnostics } = await build(text, { output: "folder" });
    if (!modules) return json(diagnostics);
    await writeBuild(join(source, "out"), modules);
    renameSync(join(source, "out"), join(home, "moved"));
    renameSync(source, join(home, "gone"));
    return printed([join(home, "moved/main.mjs")]);
  };
  const findings = async (text, variant) =>
    (await build(text, variant)).diagnostics.filter(({ severity }) => severity !== "hint");
  return { source, compiler, run, runMoved, findings };
}

const READ = 'import { readFileSync, readdirSync } from "node:fs";\n';
const TSCONFIG = { tsconfig: "tsconfig.json" };
const REFLECT = `const seen: string[] = [];
Object.assign(Reflect, { metadata: (key: string, types: any) => () => { if (key === "design:paramtypes") seen.push(types.map((type: any) => type.name).join()); } });
export const Service = (): ClassDecorator => () => {};
export const recorded = () => seen.join(" ");`;

const PROGRAMS = {
  "a package finds its own data, and a plug-in by its name": {
    files: {
      "package.json": json({ dependencies: { host: "1", plug: "1" } }),
      "node_modules/host/package.json": json({ main: "index.js" }),
      "node_modules/host/font.txt": "font",
      "node_modules/host/index.d.ts": "export function load(name: string): string;",
      "node_modules/host/index.js":
        'exports.load = (name) => require("fs").readFileSync(__dirname + "/font.txt") + " " + require(name);',
      "node_modules/plug/package.json": json({ dependencies: { inner: "1" } }),
      "node_modules/plug/index.js": 'module.exports = "plug " + require("inner");',
      "node_modules/plug/node_modules/inner/package.json": "{}",
      "node_modules/plug/node_modules/inner/index.js": 'module.exports = "nested";',
      "node_modules/inner/package.json": "{}",
      "node_modules/inner/index.js": 'module.exports = "top";',
    },
    shapes: 'import { load } from "host";\nconsole.log(load("plug"));',
    prints: "font plug nested",
  },
  "a file above the diagram reads data beside itself": {
    place: "diagrams/app.shapes",
    files: {
      "db/query.sql": "select 1",
      "db/tables/a.sql": "",
      "db/index.ts": `${READ}export const sql = readFileSync(new URL("./query.sql", import.meta.url), "utf8");
        export const tables = readdirSync(__dirname + "/tables");
        export const name = import.meta.url.split("/").slice(-2).join("/");`,
    },
    shapes: 'import { sql, tables, name } from "../db";\nconsole.log(sql, tables, name);',
    prints: "select 1 [ 'a.sql' ] db/index.ts",
  },
  "a file shape wins over the file beside the diagram, and ships a folder": {
    files: { "a.txt": "disk", "b.txt": "beside", "site/public/css/x.css": "shipped" },
    shapes: {
      a: { kind: "file", label: "a.txt", code: "shape" },
      site: { kind: "file", label: "www", src: "site/public" },
      app: `${READ}console.log(readFileSync(new URL("./a.txt", import.meta.url), "utf8"), readFileSync(new URL("./b.txt", import.meta.url), "utf8"), readFileSync(new URL("www/css/x.css", import.meta.url), "utf8"));`,
    },
    prints: "shape beside shipped",
  },
  "a worker is TypeScript with imports of its own": {
    files: {
      "jobs/word.ts": 'export const word: string = "from worker";',
      "jobs/worker.ts": `import { parentPort } from "node:worker_threads";\nimport { word } from "./word.js";\nparentPort?.postMessage(word);`,
    },
    shapes: `import { Worker } from "node:worker_threads";
      new Worker(new URL("./jobs/worker.ts", import.meta.url)).on("message", console.log);`,
    prints: "from worker",
  },
  "a file is evaluated once, however it is asked for": {
    files: { "parts/one.ts": 'console.log("once");\nexport const state = {};', "data.json": '{ "n": 1 }' },
    shapes: `import { state } from "./parts/one.ts";
      const name = "one";
      console.log((await import(\`./parts/\${name}.ts\`)).state === state, require("./data.json").n, typeof __filename);`,
    prints: "once\ntrue 1 string",
  },
  "each file has the aliases, decorators and ambient types of its own tsconfig": {
    place: "tools/app.shapes",
    files: {
      "lib/tsconfig.json": `// old\n${json({ compilerOptions: { target: "es5", moduleResolution: "node", baseUrl: ".", paths: { "@/*": ["src/*"] }, experimentalDecorators: true } })}`,
      "lib/src/env.d.ts": "type Count = number;",
      "lib/src/two.ts": "export const two: Count = 2;",
      "lib/src/index.ts": `import { two } from "@/two";
        export let kind = "";
        const column = (_: object, key: string) => { kind = typeof key; };
        export class Row { @column name = two; }`,
    },
    shapes: 'import { Row, kind } from "../lib/src";\nconsole.log(new Row().name, kind);',
    prints: "2 string",
  },
  "decorator metadata names classes of other shapes and files": {
    files: {
      "tsconfig.json": json({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
      "reflect.ts": REFLECT,
      "clock.ts": `import { Service } from "./reflect";\nexport interface Zone {}\n@Service() export class Clock { constructor(_: number) {} }`,
    },
    settings: TSCONFIG,
    shapes: {
      app: `import { Service, recorded } from "./reflect";\nimport { Clock, Zone } from "./clock";
        @Service() class Shop { constructor(_store: Store, _clock: Clock, _zone: Zone) {} }
        console.log(recorded());`,
      store: "export class Store {}",
    },
    prints: "Number Store,Clock,Object",
  },
  "JSX uses a component of another shape": {
    files: {
      "tsconfig.json": json({ compilerOptions: { jsx: "react-jsx", jsxImportSource: "tags" } }),
      "node_modules/tags/package.json": "{}",
      "node_modules/tags/jsx-runtime.d.ts":
        "export namespace JSX { type Element = string; interface IntrinsicElements { b: object } }",
      "node_modules/tags/jsx-runtime.js":
        'exports.jsx = (tag, given) => tag.call ? tag(given) : "<" + tag + ">" + given.children;',
    },
    settings: TSCONFIG,
    shapes: {
      app: { language: "tsx", code: 'console.log(<Bold name="Ada" />);' },
      bold: { language: "tsx", code: "export const Bold = ({ name }: { name: string }) => <b>{name}</b>;" },
    },
    prints: "<b>Ada",
  },
  "CommonJS files load each other, and are imported": {
    files: {
      "old/a.js": 'module.exports = { sum: require("./b.cjs") + 1, file: require("path").basename(__filename) };',
      "old/b.cjs": "module.exports = 1;",
    },
    shapes: 'import old from "./old/a.js";\nconsole.log(old.sum, old.file);',
    prints: "2 a.js",
  },
};

test.for(Object.entries(PROGRAMS))("%s, in a run and in a moved build", async ([, program]) => {
  const { run, runMoved, findings } = project(program.files, program.place);
  const text = diagramOf(program.shapes, program.settings);
  expect(await findings(text, { output: "folder" })).toEqual([]);
  expect([await run(text), await runMoved(text)]).toEqual([program.prints, program.prints]);
});

test("a run compiles a file that nothing foresaw, anew each time, and a build says that it cannot know", async () => {
  const { source, run, findings } = project({ "plugins/x.ts": "export const n: number = 1;" });
  const text = diagramOf('console.log((await import([".", "plugins", "x.ts"].join("/"))).n);');
  expect(await run(text)).toBe("1");
  writeFiles(source, { "plugins/x.ts": "export const n: number = 2;" });
  expect(await run(text)).toBe("2");
  expect(await findings(text, { output: "folder" })).toMatchObject([{ code: "computed-import", shape: "app" }]);
});

test("a workspace's package is used from its TypeScript sources", async () => {
  const { source, run, runMoved } = project(
    {
      "packages/kit/package.json": json({ name: "kit", exports: "./src/index.ts" }),
      "packages/kit/src/index.ts": "export enum Size { Small = 3 }",
      "node_modules/.keep": "",
    },
    "apps/shop/app.shapes",
  );
  symlinkSync(join(source, "packages/kit"), join(source, "node_modules/kit"), "junction");
  const text = diagramOf('import { Size } from "kit";\nconsole.log(Size.Small);');
  expect([await run(text), await runMoved(text)]).toEqual(["3", "3"]);
});

describe("checking", () => {
  test("a type error in a file is a warning, and a stack names the file's line", async () => {
    const { source, run, findings } = project({
      "util.ts": 'export const n: number = "one";\ninterface Unused {}\nexport function fail() { throw new Error(); }',
    });
    const text = diagramOf('import { fail } from "./util";\nfail();');
    const message = expect.stringContaining(`${join(source, "util.ts")}:1:14`);
    expect(await findings(text)).toMatchObject([{ code: "TS2322", severity: "warning", message }]);
    expect(await run(text)).toContain(`${join(source, "util.ts")}:3:`);
  });

  test("a change of the tsconfig is noticed, and a fault in it is named", async () => {
    const { source, compiler, findings } = project({ "tsconfig.json": "{}" });
    const text = diagramOf("const unused = 1;\nexport const f = (x) => x;", TSCONFIG);
    const under = async (tsconfig) => {
      writeFiles(source, { "tsconfig.json": tsconfig });
      return (await findings(text)).map(({ severity, code }) => `${severity} ${code}`);
    };
    expect(await under("{}")).toEqual([]);
    expect(await under(json({ compilerOptions: { strict: true } }))).toEqual(["error TS7006"]);
    expect(await under(json({ compilerOptions: { noUnusedLocals: true } }))).toEqual(["warning TS6133"]);
    expect(compiler.inputs()).toContain(join(source, "tsconfig.json"));
    expect(await under("{ oops")).toContain("error bad-tsconfig");
  });

  test("JSX in a plain shape is one error, with a fix", async () => {
    const found = await project({}).findings(diagramOf("console.log(<b>Ada</b>);"));
    const fix = { action: "set", changes: [{ shape: "app", set: { language: "tsx" } }] };
    expect(found).toMatchObject([{ code: "needs-tsx", fix }]);
  });

  test("JSX is no error while its package waits to be installed", async () => {
    const app = { language: "tsx", code: 'import { use } from "react";\nconsole.log(<b>Ada</b>, use);' };
    const { diagnostics } = await project({}).compiler.check(
      parse(diagramOf({ app }, { dependencies: { react: "^19" } })),
    );
    expect(diagnostics.map(({ code }) => code)).toEqual(["not-installed"]);
  });

  test("an unchecked build runs despite types, but not despite syntax", async () => {
    const { run } = project({});
    expect(await run(diagramOf('const n: number = "1";\nconsole.log(n);'), { unchecked: true })).toBe("1");
    expect(await run(diagramOf("const = ;"), { unchecked: true })).toContain('"severity":"error"');
  });
});

test("`build` replaces only the packages that it wrote, and bundles beside any others", async () => {
  const cwd = scratch({
    "node_modules/kit/package.json": "{}",
    "node_modules/kit/index.js": 'exports.word = "kit";',
    "node_modules/kit/index.d.ts": "export const word: string;",
    "app.shapes": diagramOf('import { word } from "kit";\nconsole.log(word);'),
    "taken/node_modules/mine/index.js": "mine",
  });
  const buildAndRun = async (out, ...flags) => {
    const { stderr } = await cli(["build", "app.shapes", "--out", out, ...flags], { cwd });
    const { stdout } = await startNode([join(cwd, out, "main.mjs")]).finished;
    return { stdout, stderr, isWhole: existsSync(join(cwd, out, "node_modules/kit/index.js")) };
  };
  expect(await buildAndRun("out")).toMatchObject({ stdout: "kit\n", isWhole: true });
  expect(await buildAndRun("out", "--bundle")).toMatchObject({ stdout: "kit\n", isWhole: false });
  const stderr = expect.stringContaining("packages are bundled instead");
  expect(await buildAndRun("taken")).toEqual({ stdout: "kit\n", stderr, isWhole: false });
  expect(readFileSync(join(cwd, "taken/node_modules/mine/index.js"), "utf8")).toBe("mine");
});
