import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { readDiagram } from "../../../common/format/read.ts";
import { TraceLog } from "../../../common/trace/log.ts";
import { Compiler } from "../../compiler/driver/compiler.ts";
import { entryOf } from "../../platform/launch.ts";
import { PATIENTLY } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { Program } from "../program.ts";
import { watched } from "../reports.ts";
import { CodeMap } from "./code-map.ts";
import { Debugger } from "./debugger.ts";

async function debug(main: string, breakpoints, modifier = "") {
  const step = (label: string, body: string) => ({
    label,
    in: "flow",
    code: `export default ${modifier} function run(packet: Job) {\n  ${body}\n}`,
  });
  const shapes = {
    app: { code: `export interface Job { n: number; keep?: unknown }\n${main}` },
    flow: { kind: "workflow", label: "JobWorkflow" },
    one: step("../One? #1", `const two = ${modifier && "await"} 2;\n  packet.n += two;`),
    two: step("Two", "packet.n *= 10;"),
  };
  const { diagram } = readDiagram(
    `shapewright: 1\nshapes: ${JSON.stringify(shapes)}\nconnectors: [{ from: one, to: two }]`,
  );
  const folder = scratch();
  const compiler = new Compiler(join(folder, "a.shapes"));
  const { modules } = await compiler.build(diagram, {}, { traced: true });
  const launch = compiler.stage(modules);
  const [pauses, log] = [[], new TraceLog()];
  const session = new Debugger(new CodeMap(diagram, modules.files, dirname(entryOf(launch))), breakpoints, {
    paused: (pause) => pause && pauses.push(pause),
    failed: (message) => pauses.push(message),
  });
  let output = "";
  const program = new Program(
    watched(launch, "debug"),
    folder,
    (chunks) => (output += chunks.map(({ text }) => text).join("")),
    {
      onReport: (report) => (report.type === "inspector" ? session.attach(report.url) : log.add(report)),
      terminal: { columns: 80, rows: 24 },
    },
  );
  onTestFinished(async () => {
    program.stop();
    await compiler.dispose();
  });
  const pause = async (how?) => {
    if (how) session.resume(how);
    await vi.waitFor(() => expect(pauses).not.toEqual([]), PATIENTLY);
    return pauses.shift();
  };
  return { session, pause, log, finished: program.exited.then(() => output) };
}

test.each(["", "async"])(
  "stepping passes from one %s step to the next, and never stops in generated code",
  async (modifier) => {
    const main = "console.log(String((await JobWorkflow.Execute({ n: 1 })).n));";
    const { session, pause, finished } = await debug(main, [{ shape: "one" }], modifier);
    expect(await pause()).toMatchObject({ shape: "one", line: undefined, packet: { n: 1 } });
    expect(await pause("stepInto")).toMatchObject({ shape: "one", line: 2 });
    expect(await pause("stepOver")).toMatchObject({ shape: "one", line: 3, variables: { two: 2 }, packet: { n: 1 } });
    expect(await pause("stepOut")).toMatchObject({ shape: "two", packet: { n: 3 } });
    session.resume("continue");
    expect(await finished).toBe("30\r\n");
  },
);

test("an edit changes the live packet, and leaves the rest of it alone", async () => {
  const main =
    "const keep = () => 1;\nconst job = JobWorkflow.Execute({ n: 1, keep });\nconsole.log(String([job.n, job.keep === keep]));";
  const { session, pause, finished } = await debug(main, [{ shape: "two", line: 2 }]);
  const { packet } = await pause();
  await expect(session.editPacket("[]")).rejects.toThrow("cannot be replaced");
  await session.editPacket(JSON.stringify({ ...packet, n: 7 }));
  session.resume("continue");
  expect(await finished).toBe("70,true\r\n");
});

test("a breakpoint is never missed while the set changes around it, and is passed once removed", async () => {
  const main = `for (let n = 0; n < 20; n++) {
    await new Promise((wake) => setTimeout(wake, 2));
    JobWorkflow.Execute({ n });
  }
  console.log("done");`;
  const kept = { shape: "one", line: 2 };
  const { session, pause, finished } = await debug(main, [kept]);
  for (let n = 0; n < 10; n++) {
    expect(await pause()).toMatchObject({ ...kept, packet: { n } });
    if (n === 9) session.setBreakpoints([]);
    session.resume("continue");
    for (let again = 0; n < 9 && again < 10; again++) session.setBreakpoints([kept]);
  }
  expect(await finished).toBe("done\r\n");
});

test("a flood loses whole runs, and counts them", async () => {
  const main = 'for (let n = 0; n < 3000; n++) JobWorkflow.Execute({ n, keep: "x".repeat(20_000) });';
  const { log, finished } = await debug(main, []);
  await finished;
  expect(log.droppedRuns).toBeGreaterThan(0);
  expect(log.runs.length + log.droppedRuns).toBe(3000);
  expect(log.runs.filter(({ steps, droppedSteps }) => steps.length + droppedSteps !== 2)).toEqual([]);
});
