import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diagramText, parse, Workbench } from "../testing/workbench.ts";
import { Compiler } from "./driver/compiler.ts";

const bench = new Workbench();

/** Each thing that an edit can change, with its values. The first of each makes a program that builds. */
const CHOICES = {
  base: [
    "export const base = () => 1;",
    "export const base = () => 2;",
    'export const base = () => "one";',
    "export const other = () => 1;",
    "export const base = () => {",
  ],
  // The type of `base` reaches `app` only through this shape's inferred type.
  middle: [
    "export const middle = () => base();",
    "export const middle = () => [base()][0];",
    "export const middle = () => { const n: string = base(); return 1; };",
  ],
  globals: [
    "declare global { var limit: number | undefined; }",
    "declare global { var limit: string | undefined; }",
    "export {};",
  ],
  step: [
    "export function step(job: Job) { job.n = middle(); }",
    "export const step = (job: Job) => Promise.resolve(job.n++);",
    "export function step(job: string) {}",
  ],
  // Swapping these two changes what `twin` means without changing any shape's text.
  twins: [
    ["low", "spare"],
    ["spare", "low"],
  ],
  middleHome: ["high", "low", undefined],
  label: ["Base", "Renamed"],
  links: [
    ["app>high", "app>low", "high>low"],
    ["app>high", "high>low"],
    ["app>high", "app>low"],
  ],
};

function diagramOf(chosen: Record<string, number>) {
  const get = (name: keyof typeof CHOICES) => CHOICES[name][(chosen[name] ?? 0) % CHOICES[name].length];
  const shapes = {
    low: { kind: "assembly" },
    high: { kind: "assembly" },
    spare: { kind: "assembly" },
    base: { in: "low", label: get("label"), code: get("base") },
    twinA: { in: get("twins")[0], code: "export const twin = 1;" },
    twinB: { in: get("twins")[1], code: 'export const twin = "1";' },
    middle: { in: get("middleHome"), code: get("middle") },
    relay: { in: "high", code: "export const relay = () => twin;" },
    job: "export interface Job { n: number }",
    flow: { kind: "workflow", label: "JobWorkflow" },
    step: { in: "flow", code: get("step") },
    app: "const sum: number = middle() + relay();\nconsole.log(sum, twin, await JobWorkflow.Execute({ n: globalThis.limit ?? 0 }));",
    globals: (chosen.globals ?? 0) % 4 === 0 ? "export {};" : get("globals"),
  };
  if ((chosen.globals ?? 0) % 4 === 0) shapes.app = shapes.app.replace("globalThis.limit ?? ", "");
  return parse(diagramText(shapes, get("links")));
}

const outcome = ({ diagnostics, generated, modules }) => ({ diagnostics, generated, files: modules?.files });

test("after any edit, a build gives the diagnostics and the output of a cold one", async () => {
  const edits = Object.entries(CHOICES).flatMap(([name, values]) =>
    Array.from({ length: name === "globals" ? 3 : values.length - 1 }, (_, index) => ({ [name]: index + 1 })),
  );
  const seen = { built: 0, refused: 0 };
  const coldResults = new Map();
  const cold = async (chosen) => {
    const key = JSON.stringify(Object.entries(chosen).sort());
    if (!coldResults.has(key)) {
      const compiler = new Compiler(join(bench.folder, "test.shapes"));
      coldResults.set(key, outcome(await compiler.build(diagramOf(chosen)).finally(() => compiler.dispose())));
    }
    return coldResults.get(key);
  };
  const [first, second] = fc.sample(fc.shuffledSubarray(edits, { minLength: edits.length }), { seed: 6, numRuns: 2 });
  for (const [index, edit] of first.entries()) {
    for (const chosen of [{}, edit, { ...edit, ...second[index] }]) {
      // The editor's questions update the sources between checks.
      if (index % 3 === 0) await bench.compiler.ask(diagramOf(second[index]), "relatives", { shape: "app" });
      const result = outcome(await bench.compiler.build(diagramOf(chosen)));
      expect(result, JSON.stringify(chosen)).toEqual(await cold(chosen));
      seen[result.files ? "built" : "refused"]++;
    }
  }
  expect(Math.min(seen.built, seen.refused)).toBeGreaterThan(15);
});

test("an edit rebuilds its own assembly alone", async () => {
  await bench.compiler.build(diagramOf({}));
  expect((await bench.compiler.build(diagramOf({ base: 1 }))).modules).toMatchObject({
    built: ["low"],
    cached: ["high", "spare", "main"],
  });
});

test("a long build says how it is getting on, and can be cancelled", async () => {
  const large = parse(
    diagramText(Object.fromEntries(Array.from({ length: 2400 }, (_, n) => [`s${n}`, `export const n${n} = ${n};`]))),
  );
  const [stop, said] = [new AbortController(), []];
  const onProgress = (text) => {
    said.push(text);
    stop.abort();
  };
  await expect(bench.compiler.build(large, { signal: stop.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect(said).toEqual(["Read 2000 of 2400 shapes…"]);
  expect((await bench.compiler.build(diagramOf({}))).modules).toBeDefined();
});
