import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startNode } from "../testing/processes.ts";
import { lacksPython } from "../testing/python.ts";
import { diagramText, parse, Workbench } from "../testing/workbench.ts";
import { diagramOf } from "./testing/graph-diagram.ts";
import { type Graph, type GraphLink, newPacket } from "./testing/graph-model.ts";
import { interpret } from "./testing/interpreter.ts";
import { Dice, randomGraph } from "./testing/random-graph.ts";

const bench = new Workbench();
const dice = new Dice(Number(process.env.WORKFLOW_SEED ?? 1));
const graphs = Array.from({ length: 300 }, (_, index) => randomGraph(dice, `G${index}`));

function runsOf(chosen: readonly Graph[], seeds: number) {
  return chosen.flatMap((graph) =>
    Array.from({ length: seeds }, (_, seed) => {
      const expected = interpret(graph, seed);
      return expected ? [{ graph, seed, expected }] : [];
    }).flat(),
  );
}

async function build(parts: ReturnType<typeof diagramOf>) {
  const { diagnostics, modules, generated } = await bench.compiler.build(parse(diagramText(...parts)));
  expect(diagnostics.filter(({ code }) => code !== "loop-runs-out").slice(0, 5)).toEqual([]);
  if (!modules) throw new Error("The build gave no modules.");
  return { modules, generated };
}

/** Starts every run at once in one process, and holds each to the interpreter. */
async function expectRuns(parts: ReturnType<typeof diagramOf>, runs: ReturnType<typeof runsOf>, isTraced = false) {
  const { modules, generated } = await build(parts);
  const path = join(bench.folder, "runs.json");
  writeFileSync(path, JSON.stringify(runs.map(({ graph, seed }) => [graph.name, newPacket(seed)])));
  const { stdout, stderr } = await startNode([...bench.compiler.stage(modules).args, path]).finished;
  expect(stderr).toBe("");
  const ends = JSON.parse(stdout);
  for (const [index, { graph, seed, expected }] of runs.entries()) {
    const { packet, error, visited, taken } = ends[index];
    const place = `${graph.name}, seed ${seed}\n${generated[graph.name]}`;
    expect({ packet, error }, place).toEqual({ packet: expected.packet, error: expected.error });
    const order = Object.keys(packet.seen);
    const early = order.filter((call, at) => expected.before[call]?.some((other) => order.indexOf(other) > at));
    expect(early, place).toEqual([]);
    if (!isTraced) continue;
    const comparable = (list: readonly string[]) => (expected.rules.has("parallel") ? list.toSorted() : list);
    const pairs = taken.map((id: string) => id.match(/^\w+->\w+/)?.[0]);
    expect([visited, pairs].map(comparable), place).toEqual([expected.visited, expected.taken].map(comparable));
  }
  return generated;
}

const runs = runsOf(graphs, 6);

test("the random runs use every rule, many times", () => {
  const rules = [
    ...["plain", "when", "when with if", "if", "order", "max", "maxPer", "way back", "end", "no match"],
    ...["any error", "error name", "error base class", "errorMatch", "uncaught error", "retry"],
    ...["parallel", "early join", "forEach", "concurrency", "into", "call", "workflow"],
  ];
  expect(rules.filter((rule) => runs.filter(({ expected }) => expected.rules.has(rule)).length < 15)).toEqual([]);
  expect(new Set(runs.map(({ graph }) => graph)).size).toBeGreaterThan(250);
});

test("generated code does what the interpreter does, structured or not", async () => {
  const generated = await expectRuns(diagramOf(graphs), runs);
  const count = (pattern: RegExp) => graphs.filter(({ name }) => pattern.test(generated[name] ?? "")).length;
  const stateLoops = count(/switch \(state/);
  expect(stateLoops).toBeGreaterThan(15);
  expect(count(/while \(true\)/) - stateLoops).toBeGreaterThan(50);
  expect(count(/break before/)).toBeGreaterThan(15);
});

test("traced code does the same, and reports each step and connector", async () => {
  await expectRuns(diagramOf(graphs, true), runs, true);
});

test.skipIf(lacksPython)(
  "with half of the steps in Python, the runs and their traces are the same",
  async () => {
    const some = graphs.slice(0, Number(process.env.PYTHON_GRAPHS ?? 25));
    const coin = new Dice(2);
    // Items that run at once count their calls in one field, which is a race unless they share a process.
    const parts = diagramOf(
      some,
      true,
      ({ concurrency = 1 }) => concurrency === 1 && coin.shuffled([true, false])[0] === true,
    );
    expect(JSON.stringify(parts).match(/"python"/g)?.length).toBeGreaterThan(2 * some.length);
    await expectRuns(parts, runsOf(some, 6), true);
  },
  300_000,
);

test("the same shapes and connectors in another order give the same code and the same runs", async () => {
  const some = graphs.slice(0, 100);
  const [shapes, links] = diagramOf(some);
  const { generated } = await build([shapes, links]);
  const shuffled = Object.fromEntries(dice.shuffled(Object.entries(shapes)));
  expect(await expectRuns([shuffled, dice.shuffled(links)], runsOf(some, 6))).toEqual(generated);
});

test("1,000 concurrent runs of one workflow do not mix their packets", async () => {
  const wanted = ["parallel", "max", "any error"];
  const busy = graphs.find((graph) => {
    const own = runsOf([graph], 60);
    const isBusy = wanted.every((rule) => own.some(({ expected }) => expected.rules.has(rule)));
    return own.length === 60 && isBusy && graph.steps.some(({ isAsync }) => isAsync);
  });
  const many = runsOf(busy ? [busy] : [], 1000);
  expect(many).toHaveLength(1000);
  await expectRuns(diagramOf(busy ? [busy] : [], true), many, true);
});

type Pattern = (at: (offset: number) => string, last: string, first: string) => GraphLink[];
const skip: Pattern = (at) => [{ from: at(0), to: at(2), when: [1] }];

test.each<[string, Pattern]>([
  ["decisions", skip],
  ["overlapping decisions", (at) => [0, 1, 2].map((n) => ({ from: at(n), to: at(Math.min(n + 2, 4)), when: [1] }))],
  ["loops", (at) => [{ from: at(2), to: at(0), max: 2 }]],
  ["loops to the start", (at, _, first) => [{ from: at(2), to: first, when: [1], max: 2 }]],
  ["tangled loops", (at, ...ends) => [...skip(at, ...ends), { from: at(2), to: at(1), when: [1], max: 2 }]],
  ["error routes to one step", (at, last) => [0, 1, 2].map((n) => ({ from: at(n), to: last, onError: true }))],
  ["parallel branches", (at) => [{ from: at(0), to: at(2) }]],
])("code grows in step with a chain of %s", async (_, pattern) => {
  const sizeOf = async (repeats: number) => {
    const id = (index: number) => `s${1000 + index}`;
    const steps = Array.from({ length: 4 * repeats + 1 }, (_, n) => ({ id: id(n), kind: "code" as const, moves: [0] }));
    const links = steps
      .slice(1)
      .flatMap((step, n): GraphLink[] => [
        { from: id(n), to: step.id },
        ...(n % 4 === 0 ? pattern((offset) => id(n + offset), id(4 * repeats), id(0)) : []),
      ]);
    const { generated } = await build(diagramOf([{ name: "Long", start: id(0), steps, links }]));
    return generated.Long?.length ?? Number.NaN;
  };
  expect((await sizeOf(80)) / (await sizeOf(20))).toBeLessThan(5);
});
