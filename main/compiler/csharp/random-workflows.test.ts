import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { TraceLog } from "../../../common/trace/log.ts";
import { Program } from "../../runner/program.ts";
import { gatherInto, watched } from "../../runner/reports.ts";
import { testWithMono } from "../../testing/mono.ts";
import { diagramText, parse, Workbench } from "../../testing/workbench.ts";
import { csharpDiagramOf } from "../testing/graph-csharp.ts";
import type { Graph } from "../testing/graph-model.ts";
import { interpret } from "../testing/interpreter.ts";
import { Dice, randomGraph } from "../testing/random-graph.ts";

const bench = new Workbench();
const dice = new Dice(Number(process.env.WORKFLOW_SEED ?? 7));
const graphs = Array.from({ length: 150 }, (_, index) => randomGraph(dice, `G${index}`));

/** Builds all graphs as one program, and holds each of its runs to the interpreter. */
async function expectRuns(chosen: readonly Graph[], traced: boolean) {
  const runs = chosen.flatMap((graph) =>
    [0, 1, 2, 3, 4, 5].flatMap((seed) => {
      const expected = interpret(graph, seed);
      return expected ? [{ graph, seed, expected }] : [];
    }),
  );
  const text = JSON.stringify({ ...JSON.parse(diagramText(...csharpDiagramOf(chosen))), language: "csharp" });
  const { diagnostics, modules, generated } = await bench.compiler.build(parse(text), {}, { traced });
  expect(diagnostics.filter(({ code }) => code !== "loop-runs-out").slice(0, 5)).toEqual([]);
  if (!modules) throw new Error("The build gave no modules.");
  const path = join(bench.folder, "runs.txt");
  writeFileSync(path, runs.map(({ graph, seed }) => `${graph.name} ${seed}\n`).join(""));
  const launch = watched(bench.compiler.stage(modules), "trace");
  const log = new TraceLog();
  let output = "";
  const gather = (chunks) => {
    output += chunks.map((chunk) => chunk.text).join("");
  };
  const options = { onReport: gatherInto(log) };
  const exit = await new Program({ ...launch, args: [...launch.args, path] }, bench.folder, gather, options).exited;
  expect(exit, output.slice(-2000)).toMatchObject({ code: 0 });
  const ends = JSON.parse(output);
  const roots = log.runs.filter(({ parent }) => !parent);
  for (const [index, { graph, seed, expected }] of runs.entries()) {
    const { packet, error } = ends[index];
    const place = `${graph.name}, seed ${seed}\n${generated[graph.name]}`;
    expect({ packet, error }, place).toEqual({ packet: expected.packet, error: expected.error });
    const order = Object.keys(packet.seen);
    const early = order.filter((call, at) => expected.before[call]?.some((other) => order.indexOf(other) > at));
    expect(early, place).toEqual([]);
    if (!traced) continue;
    const [root, next] = [roots[index], roots[index + 1]];
    const steps = log.runs.filter(({ run }) => run >= root.run && run < (next?.run ?? 1e9)).flatMap((run) => run.steps);
    const taken = steps.flatMap(({ connectors }) => connectors.map((id) => id.match(/^\w+->\w+/)?.[0]));
    expect(steps.map(({ shape }) => shape).sort(), place).toEqual(expected.visited.toSorted());
    expect(taken.sort(), place).toEqual(expected.taken.toSorted());
    expect(root.thrown?.message, place).toBe(expected.error);
  }
  return runs;
}

testWithMono("generated C# does what the interpreter does, by every rule", async () => {
  const runs = await expectRuns(graphs, false);
  const rules = [
    ...["plain", "when", "when with if", "if", "order", "max", "maxPer", "way back", "end", "no match", "runs out"],
    ...["any error", "error name", "error base class", "errorMatch", "uncaught error", "retry"],
    ...["parallel", "early join", "forEach", "concurrency", "into", "call", "workflow"],
  ];
  expect(rules.filter((rule) => !runs.some(({ expected }) => expected.rules.has(rule)))).toEqual([]);
});

testWithMono("traced C# does the same, and reports each step and connector", async () => {
  await expectRuns(graphs.slice(0, 40), true);
});
