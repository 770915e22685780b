import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { testWithMono } from "../../testing/mono.ts";
import { cli } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { diagramText } from "../../testing/workbench.ts";

const USINGS = "using System; using System.Collections.Generic; using System.Threading; using System.Threading.Tasks;";
const ODD_LABEL = 'Slow "one"\u2028*/ {x}';
const flow = (name: string) => ({ [name]: { kind: "workflow", packet: "Job", in: "lib" } });
const step = (owner: string, method: string, more = {}) => ({
  in: owner,
  label: /(\w+)\(Job packet/.exec(method)?.[1],
  code: `${USINGS} namespace App { public partial class ${owner} { ${method} } }`,
  ...more,
});
const note = (owner: string, name: string, words: string) =>
  step(owner, `void ${name}(Job packet, StepContext step) { packet.Log.Add(${words}); }`);

const SHAPES = {
  app: `${USINGS} namespace App { static class Program {
    static void Show(Func<Job, Job> run) {
      var job = new Job();
      job.Self = job;
      try { run(job); } catch (Exception error) { job.Log.Add(error.GetType().Name + ": " + error.Message); }
      Console.WriteLine(string.Join(", ", job.Log));
    }
    static void Main() {
      Show(Sorting.Execute);
      Show(job => Fetching.ExecuteAsync(job).Result);
      Show(Waiting.Execute);
      Show(Forking.Execute);
      Show(job => Stopping.Execute(job, job.Source.Token));
    } } }`,
  lib: { kind: "assembly" },
  job: {
    in: "lib",
    code: `${USINGS} namespace App { public enum Size { Small, [Obsolete] Medium = 5, Large }
      public class Job {
        public List<string> Log { get; } = new List<string>();
        public int[] Lengths;
        public Size Size;
        public Job Self;
        public long Big = long.MaxValue;
        public double Odd = double.NaN;
        public int Trap { get { throw new Exception("A getter was called."); } }
        public CancellationTokenSource Source = new CancellationTokenSource();
        internal Barrier Both = new Barrier(2);
      } }`,
  },
  ...flow("Sorting"),
  weigh: step("Sorting", "[Obsolete] Size Weigh(int other) => 0; static Size Weigh(Job packet) => Size.Large;", {
    into: "Size",
  }),
  guess: step("Sorting", "object Guess(Job packet) { return 2L; }"),
  price: step("Sorting", 'decimal Price(Job packet) { packet.Log.Add($"{packet.Size}"); return 1.5m; }'),
  name: step("Sorting", 'string Name(Job packet) => "odd";'),
  sorted: { kind: "end", in: "Sorting" },

  ...flow("Fetching"),
  fetch: step(
    "Fetching",
    `async ValueTask<int> Fetch(Job packet, StepContext<string> step) {
      await Task.Yield();
      if (step.Attempt == 1) throw new System.IO.IOException(step.Item);
      return step.Error.Message.Length;
    }`,
    {
      forEach: "\"a bb ccc\".Split(' ')",
      concurrency: 2,
      into: "packet.Lengths",
      retry: { attempts: 2, delayMs: 1, backoff: "exponential", jitter: true },
    },
  ),
  sum: note("Fetching", "Sum", 'string.Join("+", packet.Lengths)'),

  ...flow("Waiting"),
  slow: step("Waiting", "void SlowOneX(Job packet, CancellationToken token) { token.WaitHandle.WaitOne(); }", {
    label: ODD_LABEL,
    timeoutMs: 5,
  }),
  late: note("Waiting", "Late", "step.Error.Message"),

  ...flow("Forking"),
  part: step("Forking", "void Part(Job packet) {}"),
  fail: step("Forking", 'void Fail(Job packet) { packet.Both.SignalAndWait(); throw new FormatException("bad"); }'),
  wait: step(
    "Forking",
    `async Task Wait(Job packet, CancellationToken token) {
      packet.Both.SignalAndWait();
      try { await Task.Delay(-1, token); } finally { packet.Log.Add("awaited"); }
    }`,
  ),
  meet: note("Forking", "Meet", '"met"'),

  ...flow("Stopping"),
  stop: step(
    "Stopping",
    'void Stop(Job packet) { packet.Log.Add("once"); packet.Source.Cancel(); throw new Exception(); }',
    {
      retry: { attempts: 3 },
    },
  ),
  caught: note("Stopping", "Caught", '"caught"'),
};
const LINKS = [
  ...["app>lib", "fetch>sum", "part>fail", "part>wait", "fail>meet", "wait>meet"],
  { from: "weigh", to: "sorted", when: ["Small", "Medium"] },
  { from: "weigh", to: "guess", when: "Large", if: "packet.Log.All(step => step != null)" },
  { from: "guess", to: "price", when: 2 },
  { from: "price", to: "name", when: 1.5 },
  { from: "name", to: "sorted", when: ["even", null] },
  { from: "slow", to: "late", onError: "System.TimeoutException", errorMatch: "(?i)LONGER" },
  { from: "stop", to: "caught", onError: true },
];

testWithMono("routes, options and cancelling work across assemblies, the same with a trace", async () => {
  const folder = scratch({
    "a.shapes": JSON.stringify({ ...JSON.parse(diagramText(SHAPES, LINKS)), language: "csharp" }),
  });
  const lines = [
    'Large, InvalidOperationException: Step "Name" returned "odd", and no connector matches.',
    "1+2+3",
    expect.stringMatching(/^Step "Slow "one".\*\/ \{x\}" took longer than 5 ms\.$/s),
    "awaited, FormatException: bad",
    expect.stringMatching(/^once, OperationCanceledException/),
  ];
  for (const options of [[], ["--trace", "t.json"]]) {
    const { status, stdout, stderr } = await cli(["run", "a.shapes", ...options], { cwd: folder });
    expect({ status, stderr, lines: stdout.trimEnd().split("\n") }).toEqual({ status: 0, stderr: "", lines });
  }
  const [sorting, fetching, , forking] = JSON.parse(readFileSync(join(folder, "t.json"), "utf8")).runs;
  expect(sorting.steps[0]).toMatchObject({ shape: "weigh", value: "Large", input: { Size: "Small" } });
  expect(sorting.output).toEqual({
    Log: ["Large"],
    Lengths: null,
    Size: "Large",
    Self: { $type: "circular" },
    Big: { $type: "bigint", text: "9223372036854775807" },
    Odd: { $type: "number", text: "NaN" },
    Source: { $type: "omitted", text: "CancellationTokenSource" },
  });
  expect(fetching.steps[0]).toMatchObject({ attempts: 2, value: [1, 2, 3], failures: { length: 3 } });
  expect(forking).toMatchObject({ status: "failed", thrown: { name: "FormatException", message: "bad" } });
});
