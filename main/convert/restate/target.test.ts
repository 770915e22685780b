import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { samplesFolder } from "../../platform/install-paths.ts";
import { cli } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { diagramText, type Links, parse, type Shapes, Workbench } from "../../testing/workbench.ts";
import { projectOf } from "../project/export.ts";
import { restateTarget } from "./target.ts";

const bench = new Workbench();
const exported = (shapes: Shapes, links?: Links) =>
  projectOf(bench.compiler, parse(diagramText(shapes, links)), "app", restateTarget);
const flow = (name: string, container?: string) => ({ kind: "workflow", name, packet: "object", in: container });

test("a durable workflow reads as a person would write it", async () => {
  const roll = "export function roll(packet: Dice) { return ++packet.rolls; }";
  const { files } = await exported(
    {
      dice: "export interface Dice { rolls: number; face?: number }",
      flow: { kind: "workflow", label: "DiceWorkflow" },
      roll: { in: "flow", start: true, into: "face", retry: { attempts: 2, delayMs: 5 }, code: roll },
      done: { kind: "end", in: "flow" },
    },
    [{ from: "roll", to: "roll", if: "packet.rolls < 3" }, "roll>done"],
  );
  expect(files?.get("src/_durable/dice-workflow.ts")).toMatchInlineSnapshot(`
    "import type { Dice } from "../dice.ts";
    import { roll } from "../roll.ts";
    import { retry, stepContext } from "../_runtime/steps.ts";
    import type { DurableOptions } from "../_runtime/journal.ts";

    export const DiceWorkflow = {
      async Execute(packet: Dice, options: DurableOptions): Promise<Dice> {
        const journal = options.journal;
        const signal = options.signal;
        signal.throwIfAborted();
        const step = stepContext(signal);
        while (true) {
          packet.face = await retry(
            { attempts: 2, delayMs: 5 },
            step,
            (step) => journal.step("roll", step, () => roll(packet), { into: "face" }),
            journal.timer,
          );
          signal.throwIfAborted();
          if (!(await journal.decide("roll to roll", packet.rolls < 3))) return packet;
        }
      },
    };
    "
  `);
});

test.each<[string, Shapes]>([
  ["has no workflow", { app: "console.log(1)" }],
  ['cannot serve "Заказ"', { flow: flow("Заказ") }],
  ['cannot serve "RestateIt"', { flow: flow("RestateIt") }],
  ['Two workflows are named "Same"', { lib: { kind: "assembly" }, a: flow("Same", "lib"), b: flow("Same") }],
])("nothing is written if it says: %s", async (message, shapes) => {
  const { files, diagnostics } = await exported(shapes);
  expect(files).toBeUndefined();
  expect(diagnostics).toContainEqual(expect.objectContaining({ message: expect.stringContaining(message) }));
});

test("a C# diagram is refused", async () => {
  const out = scratch();
  const result = await cli(["export", join(samplesFolder, "csharp.shapes"), "--target", "restate", "--out", out]);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("Only a TypeScript diagram") });
  expect(readdirSync(out)).toEqual([]);
});

test("a tool that must be confirmed is warned of", async () => {
  const tools = [{ use: "std#log", confirm: true }];
  const ask = { kind: "llm", in: "flow", model: "ollama/test", code: "Go", tools };
  expect((await exported({ flow: flow("Flow"), ask })).diagnostics).toMatchObject([
    { code: "unsupported", severity: "warning", shape: "ask" },
  ]);
});
