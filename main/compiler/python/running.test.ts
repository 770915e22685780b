import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { isAlive } from "../../platform/is-alive.ts";
import { startNode } from "../../testing/processes.ts";
import { lacksPython, python } from "../../testing/python.ts";
import { type Shapes, Workbench } from "../../testing/workbench.ts";

const bench = new Workbench();

const APP = `import { inspect } from "node:util";
export interface Line { price: number; total?: number }
export interface Job { lines: Line[]; log: string[]; big?: bigint; any?: any; out?: unknown; gone?: string; best?: Line }
const job = (more: Partial<Job> = {}): Job => ({ lines: [{ price: 2 }, { price: 1 }], log: [], ...more });
const shown = (value: unknown) => inspect(value, { depth: 9, breakLength: Infinity, compact: 9 });
const failure = (run: Promise<unknown>) => run.then(() => "no error", (error) => error.name + ": " + error.message);
export async function main([mode, path]: string[]) {
  if (mode === "hang") return Hang.Execute(job({ any: path }));
  const loop: any = { inner: [] };
  loop.inner.push(loop);
  const odd = [NaN, -Infinity, -0, 1e21, 2n ** 70n, 3n, new Date(86_400_001), Buffer.from("é"), "\\ud800\\0", null];
  const sorted = job();
  const first = sorted.lines[0];
  const cancel = new AbortController();
  const cancelled = failure(Hang.Execute(job({ any: path + ".cancelled" }), { signal: cancel.signal }));
  const slow = await Slow.Execute(job({ any: path }));
  while (!(await import("node:fs")).existsSync(path + ".cancelled")) await new Promise((done) => setTimeout(done, 20));
  cancel.abort(new Error("enough"));
  console.log("before");
  const found = {
    score: shown(await Score.Execute(job({ gone: "x", out: undefined }))),
    odd: [shown(odd), shown((await Copy.Execute(job({ any: odd, big: 1n }))).out)],
    big: shown((await Copy.Execute(job({ any: 0 }))).big),
    to: await Promise.all([new Map(), [undefined], { "a b": () => 1 }, loop, new Date(NaN)].map((any) => failure(Copy.Execute(job({ any }))))),
    from: await Promise.all(["2 ** 53", "[{1}]", "{1: 2}", "datetime(2020, 1, 1)"].map((any) => failure(Make.Execute(job({ any }))))),
    sorted: shown([(await Sort.Execute(sorted)).lines, first]),
    each: await Each.Execute(job({ any: path })),
    both: await Both.Execute(job({ any: {} })),
    failed: await Fail.Execute(job()),
    stack: await Make.Execute(job({ any: "refuse()" })).catch((error) => error.stack),
    module: await failure(Make.Execute(job({ any: "__import__('absent_module')" }))),
    crash: [await failure(Make.Execute(job({ any: "os._exit(3)" }))), (await Make.Execute(job({ any: "1" }))).out],
    slow: slow.log,
    cancelled: await cancelled,
    linked: (await Linked.Execute(job())).out,
  };
  console.log(JSON.stringify(found));
}`;

const HANG = `import os, subprocess, sys
def hang(packet: Job) -> None:
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    with open(packet.get("any", "") + ".part", "w") as file:
        file.write(f"{os.getpid()} {child.pid}")
    os.rename(file.name, packet.get("any", ""))
    while True: pass`;

function flow(name: string, steps: Record<string, Shapes[string]>): Shapes {
  const inside = Object.entries(steps).map(([id, step]) => [id, { ...(step as object), in: name }]);
  return { [name]: { kind: "workflow", packet: "Job" }, ...Object.fromEntries(inside) };
}

const note = (text: string) => ({ code: `export default (packet: Job) => { packet.log.push(${text}); };` });
const SHAPES: Shapes = {
  app: APP,
  statistics: python(`import statistics
class Refused(ValueError): pass
def refuse():
    raise Refused("no")
def mean_price(job: Job) -> float:
    return statistics.mean(line["price"] for line in job["lines"]) * RATE`),
  rates: python("RATE = 2\ndef twice(job: Job):\n    return 2 * mean_price(job)"),
  ...flow("Score", {
    score: python(`from typing import Literal
async def score(packet: Job) -> Literal["low", "high"]:
    print("from \`Python\` \${é}\\\\")
    packet["lines"].append(Line(price=mean_price(packet)))
    del packet["gone"]
    return "high" if twice(packet) > 5 else "low"`),
    low: note('"low"'),
    high: note('"high"'),
  }),
  ...flow("Copy", {
    copy: python('def copy(packet: Job):\n    packet["big"] = 7\n    return packet.get("any")', { into: "out" }),
  }),
  ...flow("Make", {
    make: python(`import os\nfrom datetime import datetime\n_also = refuse
def make(packet: Job) -> None:
    packet["out"] = eval(packet.get("any", ""))`),
  }),
  ...flow("Sort", { sort: python('def sort(packet: Job):\n    packet["lines"].sort(key=lambda line: line["price"])') }),
  ...flow("Each", {
    // Each call waits for the other, which only a second worker can serve.
    each: python(
      `import os, time
def each(packet: Job, step: StepContext[Line]) -> int:
    open(f"{packet.get('any')}.{step.index}", "w").close()
    while not os.path.exists(f"{packet.get('any')}.{1 - step.index}"): time.sleep(0.01)
    step.item["total"] = step.item["price"] * 10
    return step.index`,
      { forEach: "packet.lines", concurrency: 2, into: "out" },
    ),
  }),
  ...flow("Both", {
    fork: note('"fork"'),
    left: python('def run(packet):\n    packet["any"]["left"] = 1\n    packet["log"].append("side")'),
    right: python('def run(packet):\n    packet["any"]["right"] = 2\n    packet["log"].append("side")'),
    join: note('"join"'),
  }),
  ...flow("Fail", {
    fail: python(
      'def fail(packet: Job, step: StepContext):\n    packet["log"].append(f"{step.attempt} {step.error!r}")\n    refuse()',
      { retry: { attempts: 2 } },
    ),
    caught: note('"caught"'),
  }),
  ...flow("Slow", { slow: python(HANG, { timeoutMs: 500, retry: { attempts: 2 } }), late: note('"late"') }),
  ...flow("Hang", { hang: python(HANG) }),
  ...flow("Linked", { linked: { file: "tools/price.py", into: "out" } }),
};
const LINKS = [
  ...["low", "high"].map((to) => ({ from: "score", to, when: to })),
  ...["fork>left", "fork>right", "left>join", "right>join"],
  { from: "fail", to: "caught", onError: "ValueError" },
  { from: "slow", to: "late", onError: "TimeoutError" },
];

describe.skipIf(lacksPython)("Python steps", () => {
  const pids = join(bench.folder, "pids");
  const living = (path: string) => readFileSync(path, "utf8").split(" ").map(Number).filter(isAlive);
  let args: readonly string[];
  let lines: string[];
  let found: Record<string, unknown>;

  beforeAll(async () => {
    mkdirSync(join(bench.folder, "tools"));
    const files = {
      "tools/__init__.py": "",
      "tools/price.py":
        "from .tax import VAT\nimport beside\ndef price(packet: Job) -> float:\n    return VAT + beside.FEE",
      "tools/tax.py": "VAT = 20",
      "beside.py": "FEE = 1",
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(bench.folder, name), text);
    ({ args } = bench.compiler.stage(await bench.build(SHAPES, LINKS)));
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [...args, "all", pids], { timeout: 90_000 });
    expect(stderr).toBe("");
    lines = stdout.trimEnd().split("\n");
    found = JSON.parse(lines.at(-1) ?? "");
  }, 120_000);

  test("changes, the result and what is printed come back", () => {
    expect(found.score).toBe(
      "{ lines: [ { price: 2 }, { price: 1 }, { price: 3 } ], log: [ 'high' ], out: undefined }",
    );
    expect(lines.slice(0, 2)).toEqual(["before", "from `Python` $" + "{é}\\"]);
    expect(found.sorted).toBe("[ [ { price: 1 }, { price: 2 } ], { price: 2 } ]");
  });

  test("values that JSON lacks cross both ways unchanged, and an int becomes a bigint where the type says so", () => {
    const [sent, back] = found.odd as string[];
    expect([back, found.big]).toEqual([sent, "7n"]);
  });

  test("a value that cannot cross is named by its path", () => {
    const places = (errors: unknown) =>
      (errors as string[]).map((text) => /^CrossingError: Step "\w+": (.*) cannot/.exec(text)?.[1]);
    expect(places(found.to)).toEqual([
      "packet.any",
      "packet.any[0]",
      'packet.any["a b"]',
      "packet.any.inner[0]",
      "packet.any",
    ]);
    expect(places(found.from)).toEqual(["packet.out", "packet.out[0]", "packet.out", "packet.out"]);
  });

  test("calls run at once, and keep each other's changes", () => {
    expect(found.each).toMatchObject({ lines: [{ total: 20 }, { total: 10 }], out: [0, 1] });
    expect(found.both).toMatchObject({ any: { left: 1, right: 2 }, log: ["fork", "side", "side", "join"] });
  });

  test("exceptions are retried, routed by their classes, and traced to their shapes", () => {
    expect(found.failed).toMatchObject({ log: ["1 None", "2 Refused('no')", "caught"] });
    expect(found.stack).toMatch(/^Refused: no\n {4}at refuse \(statistics:4:\d+\)\n.*\n {4}at make \(make:5:\d+\)$/);
    expect(found.module).toMatch(/^ModuleNotFoundError: .* -m pip install absent_module$/);
  });

  test("a crashed worker fails its step and is replaced", () => {
    expect(found.crash).toEqual(['PythonCrashError: Step "make": Python exited with status 3.', 1]);
  });

  test("a linked file brings the files that it imports", () => {
    expect(found.linked).toBe(21);
  });

  test("timing out, cancelling and killing the program end the work and all that it started", async () => {
    expect([found.slow, found.cancelled]).toEqual([["late"], "Error: enough"]);
    const { child } = startNode([...args, "hang", `${pids}.killed`]);
    await expect.poll(() => living(`${pids}.killed`), { timeout: 30_000 }).toHaveLength(2);
    child.kill("SIGKILL");
    await expect.poll(() => [`${pids}.cancelled`, `${pids}.killed`].flatMap(living), { timeout: 30_000 }).toEqual([]);
  });
});

test("a build without Python holds nothing of it", async () => {
  const { files } = await bench.build({
    app: "export interface Job { log: string[] }",
    ...flow("Plain", { only: note('"a"') }),
  });
  expect([...files.values()].join()).not.toMatch(/python|child_process/i);
});
