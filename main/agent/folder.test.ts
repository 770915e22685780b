import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diagramText, Workbench } from "../testing/workbench.ts";
import { AgentFolder } from "./folder.ts";

const { folder } = new Workbench();
const root = join(folder, "served");
mkdirSync(root);
writeFileSync(join(folder, "outside.ts"), "1;");
symlinkSync(folder, join(root, "up"), "junction");
const agent = new AgentFolder(root);

function store(shape: object, settings: object = {}): void {
  writeFileSync(join(root, "a.shapes"), JSON.stringify({ ...JSON.parse(diagramText({ a: shape })), ...settings }));
}

test.each([
  [{ file: "../outside.ts" }, {}],
  [{ file: "up/outside.ts" }, {}],
  [{ kind: "llm", file: ".env" }, {}],
  [{ kind: "assembly", files: ["../*.ts"] }, {}],
  [{ kind: "assembly", files: ["{..,src}/*.ts"] }, {}],
  [{}, { main: "../outside.ts" }],
  [{}, { tsconfig: "../tsconfig.json" }],
])("a diagram with %j and %j is refused", async (shape, settings) => {
  store(shape, settings);
  await expect(agent.load("a.shapes")).rejects.toThrow(/outside|may link/);
});

test("patterns and links within the folder are served", async () => {
  store({
    kind: "assembly",
    files: ["src/**/*.{ts,tsx}", "app/\\[...all\\]/**", "app/\\(shop\\)/**", "!**/*.test.ts"],
  });
  expect((await agent.diagram("a.shapes")).shapes.size).toBe(1);
  store({ file: "a.ts" });
  await agent.edit("a.shapes", [{ op: "set", id: "a", code: "2;" }]);
  expect((await agent.diagram("a.shapes")).shapes.get("a")?.code).toBe("2;");
});

test("an edit cannot write through a link that leads outside, but can mend it", async () => {
  store({ file: "../outside.ts" });
  await expect(agent.edit("a.shapes", [{ op: "set", id: "a", code: "2;" }])).rejects.toThrow("outside");
  await agent.edit("a.shapes", [{ op: "set", id: "a", file: "b.ts" }]);
  expect(readFileSync(join(folder, "outside.ts"), "utf8")).toBe("1;");
});
