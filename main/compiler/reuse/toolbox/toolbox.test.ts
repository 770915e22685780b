import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diagramWithPaths, rebasing } from "../../../../common/edit/file-paths.ts";
import { portable } from "../../../../common/edit/portable.ts";
import { cli } from "../../../testing/processes.ts";
import { scratch } from "../../../testing/scratch.ts";
import { diagramText, parse, Workbench } from "../../../testing/workbench.ts";
import { createPack } from "../../../workspace/toolbox/new-pack.ts";
import { packSections } from "../../../workspace/toolbox/packs.ts";
import { SavedFragments } from "../../../workspace/toolbox/saved.ts";
import { exportedMethods } from "./exported-methods.ts";
import { LibraryIndex } from "./library-index.ts";
import { SourceIndex } from "./source-index.ts";

const bench = new Workbench();
const usesIn = (sections) => sections.flatMap(({ items }) => items.map(({ preset }) => preset.use ?? preset.workflow));

test("a form has each parameter's name, comment and type, and the values at hand", async () => {
  const diagram = parse(
    diagramText({
      code: `export interface Job { rows: { id: number }[]; note?: string }
/** Ships it.\n * @param mode How \`fast\`. */
export function ship(mode: "air" | "sea", options?: { insured: boolean }, ...days: Date[]) {}`,
      flow: { kind: "workflow", label: "JobWorkflow" },
      ship: { kind: "function", in: "flow", use: "ship", with: ["packet.("], forEach: "packet.rows" },
      set: { kind: "function", in: "flow", use: "std#set", with: ["packet"] },
      lost: { kind: "function", in: "flow", use: "nothing" },
    }),
  );
  const formOf = (id: string) => bench.compiler.callForm(diagram, diagram.shapes.get(id));
  const form = await formOf("ship");
  expect(form).toMatchObject({ description: "Ships it." });
  expect(form?.overloads).toMatchObject([
    [
      { name: "mode", description: "How fast.", isOptional: false, schema: { enum: ["air", "sea"] } },
      { name: "options", isOptional: true, schema: { properties: { insured: { type: "boolean" } } } },
      { name: "days", isRest: true, schema: { tsType: "Date" } },
    ],
  ]);
  expect(form?.values.map(({ expression }) => expression).join(" ")).toBe(
    "step.item step.item.id step.index packet.rows packet.note packet",
  );
  expect(Object.keys((await formOf("set"))?.overloads[0][1].schema.properties)).toEqual(["rows", "note"]);
  expect(await formOf("lost")).toBeNull();
});

test("a parameter that is one of very many objects is left open in the form", async () => {
  const union = (count) => Array.from({ length: count }, (_, n) => `{ f${n}: string }`).join(" | ");
  const diagram = parse(
    diagramText({
      code: `export interface Job {}\nexport function ask(few: ${union(3)}, many: ${union(100)}) {}`,
      flow: { kind: "workflow", label: "JobWorkflow" },
      ask: { kind: "function", in: "flow", use: "ask" },
    }),
  );
  const [few, many] = (await bench.compiler.callForm(diagram, diagram.shapes.get("ask"))).overloads[0];
  expect([few.schema.anyOf.length, many.schema]).toEqual([3, {}]);
});

test("the toolbox finds the functions of a diagram, its project, its packages and Node, and runs none", async () => {
  const ran = 'require("fs").writeFileSync(__dirname + "/ran", "");';
  const root = scratch({
    "src/prices.ts": "/** Adds up. */\nexport const total = () => 1;\nexport const rate = 2;\nfunction hidden() {}",
    "src/prices.test.ts": "export function helper() {}",
    "src/broken.ts": "export function (",
    "node_modules/old/package.json": '{ "name": "old" }',
    "node_modules/old/index.js": ran,
    "node_modules/old/index.d.ts": "export function shout(text: string): string;\nexport const size: number;",
  });
  const diagram = parse(
    diagramText({
      a: "export function greet() {}",
      flow: { kind: "workflow", label: "JobWorkflow" },
      step: { in: "flow", code: "export function own() {}" },
    }),
  );
  const sources = await new SourceIndex().sections(diagram, join(root, "flows"), root);
  expect(usesIn(sources)).toEqual(["greet", "JobWorkflow", "../src/prices.ts#total"]);
  expect(sources[1].items[0].description).toBe("Adds up.");
  const uses = usesIn(await new LibraryIndex().sections(root, ["old", "absent"]));
  expect(uses.filter((use) => /^old|#readFile$/.test(use))).toEqual(["old#shout", "node:fs/promises#readFile"]);
  expect(existsSync(join(root, "node_modules/old/ran"))).toBe(false);
});

test("the toolbox finds the public methods of what shapes export, and a step can call one", async () => {
  const shapes = {
    store: `import { EventEmitter } from "node:events";
class Pool extends EventEmitter {
  size = 1;
  self: Pool = this;
  /** Runs a statement. */
  query(sql: string) { return this.open() + sql; }
  private open() { return "ran "; }
  protected close() {}
}
export const db = new Pool();
export const mail = { send: () => 1, from: "a", drafts: { old: { purge() {}, more: { tooDeep() {} } } } };
export const names = ["a"];
export interface Job { rows?: string }`,
    flow: { kind: "workflow", label: "JobWorkflow" },
    own: { in: "flow", code: "export const hidden = { go() {} }; export default function (packet: Job) {}" },
  };
  const sections = await bench.compiler.inspect(parse(diagramText(shapes)), exportedMethods);
  expect(usesIn(sections).sort()).toEqual(["db.query", "mail.drafts.old.purge", "mail.send"]);
  const item = sections[0].items.find(({ name }) => name === "db.query");
  expect(item.description).toBe("Runs a statement.");
  const step = { kind: "function", use: item.preset.use, in: "flow", with: ['"it"'], into: "rows" };
  const app = "console.log(JobWorkflow.Execute({}).rows);";
  expect(await bench.output({ ...shapes, step, app }, ["own>step"])).toEqual(["ran it"]);
});

test("a pack's faulty entries are named, and hide no others", async () => {
  const steps = [{ use: "./sub#a" }, { use: "not a name" }, 7];
  const fragments = [{ file: "ok.shapes" }, { file: "../../out.shapes" }, { file: "linked.shapes" }];
  const root = scratch({
    "out.shapes": diagramText({}),
    "node_modules/q/package.json": '{ "shapewright": {}, }',
    "node_modules/p/package.json": `\ufeff${JSON.stringify({ shapewright: { steps, fragments } })}`,
    "node_modules/p/ok.shapes": 'shapewright: 1\ndependencies: { x: "1" }\nallowScripts: [x]\nshapes: { a: {} }',
    "node_modules/p/linked.shapes": diagramText({ a: { file: "a.ts" } }),
  });
  const [{ items, faults }, broken] = await packSections(root, ["p", "q"]);
  expect(broken.faults).toEqual([expect.stringMatching(/package.json of q.*JSON/)]);
  expect(items[0].preset.use).toBe("p/sub#a");
  expect(parse(items[1].fragment).settings).toEqual({ dependencies: { x: "1" } });
  const causes = [/steps\[1\].*names no function/, /steps\[2\]/, /outside the package/, /must hold all its code/];
  expect(faults).toEqual(causes.map((cause) => expect.stringMatching(cause)));
});

test("a first run installs the package that `source` names", async () => {
  const text = `shapewright: 1
dependencies: { steps: "file:../steps" }
shapes:
  app: { code: 'console.log(GreetingWorkflow.Execute({ name: "Ada" }).text);' }
  lib: { kind: assembly, label: Greetings, source: steps/greetings.shapes }
connectors: [{ from: app, to: lib }]`;
  const root = scratch({ "app/a.shapes": text });
  await createPack(join(root, "steps"));
  await expect(createPack(join(root, "steps"))).rejects.toThrow(/exists already/);
  await expect(createPack(join(root, "My Steps"))).rejects.toThrow(/cannot name an npm package/);
  expect(await cli(["run", "a.shapes"], { cwd: join(root, "app") })).toMatchObject({
    status: 0,
    stdout: "Hello, Ada.\n",
  });
  const moved = diagramWithPaths(parse(text), rebasing("/a", "/b", parse(text).settings));
  expect(moved.shapes.get("lib").source).toBe("steps/greetings.shapes");
});

test("a saved fragment holds its linked code, whatever its name, and a broken one is reported", async () => {
  const home = scratch();
  const saved = new SavedFragments(home);
  mkdirSync(join(home, "toolbox"));
  writeFileSync(join(home, "toolbox/bad.shapes"), "shapes: [");
  await saved.save("../up", diagramText({ a: "" }));
  const { items, faults } = await saved.section();
  expect([items.length, faults]).toEqual([1, [expect.stringContaining("bad.shapes")]]);
  await saved.remove(items[0].name);
  expect((await saved.section()).items).toEqual([]);

  const linked = (id: string, code: string) => [id, { id, kind: "code", file: `${id}.ts`, code }] as const;
  const shapes = new Map([linked("a", "export {};"), linked("b", 'import "./c.ts";')]);
  const kept = portable({ settings: {}, shapes, connectors: new Map() }, "/p");
  expect([...kept.shapes.values()].map(({ file }) => file)).toEqual([undefined, "/p/b.ts"]);
});
