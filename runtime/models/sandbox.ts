// Runs a model's JavaScript in QuickJS, compiled to WebAssembly. It is given nothing but a way to print.
import { runInNewContext } from "node:vm";
import variant from "@jitl/quickjs-singlefile-mjs-release-sync";
import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSContext } from "quickjs-emscripten-core";
import type { ToolSource } from "./ask.ts";
import { messageOf } from "./model.ts";
import { toolOf } from "./tools.ts";

export interface SandboxOptions {
  readonly name: string;
  readonly description?: string;
  readonly timeoutMs?: number;
  readonly memoryMb?: number;
}

/** Node has it, but its types come only with a browser's. */
declare const WebAssembly: { Memory: new (pages: { initial: number; maximum: number }) => never };

const PAGES_IN_A_MB = 16;
/** What this build of QuickJS starts with. */
const LEAST_MB = 16;
const STACK_BYTES = 256 * 1024;
const LONGEST_OUTPUT = 20_000;
/** QuickJS's JS_EVAL_FLAG_ASYNC: a script may use `await`, and gives a promise of `{ value }`. */
const WITH_AWAIT = 1 << 7;

/** Takes `print`, and gives a function that prints the outcome of a script. */
const PRELUDE = `(print) => {
  const plain = (_, item) => typeof item === "bigint" ? String(item) : item instanceof Set || item instanceof Map ? [...item] : item;
  const text = (value) => typeof value === "object" && !(value instanceof Error) ? JSON.stringify(value, plain) : String(value);
  const log = (...values) => print(values.map(text).join(" ").slice(0, ${LONGEST_OUTPUT + 1}));
  globalThis.console = { log, info: log, warn: log, error: log, debug: log };
  return async (outcome) => {
    const value = await (await outcome).value;
    if (value !== undefined) log(value);
  };
}`;

/** Handles are never freed, because the whole instance is dropped after one script. */
function evaluate(context: QuickJSContext, code: string, print: (line: string) => void): void {
  const printer = context.newFunction("print", (line) => print(context.getString(line)));
  const finish = context.callFunction(context.evalCode(PRELUDE).unwrap(), context.undefined, printer).unwrap();
  let script = context.evalCode(code, "script.js", WITH_AWAIT);
  // Models often write a function's body.
  if (script.error && /return not in a function/.test(messageOf(context.dump(script.error))))
    script = context.evalCode(`(async () => {${code}\n})()`, "script.js", WITH_AWAIT);
  const fail = (thrown: unknown): never => {
    // With no memory left even for an error, QuickJS throws null.
    const { name } = Object(thrown) as { name?: unknown };
    throw new Error(`${name ?? "Uncaught"}: ${thrown === null || thrown === "" ? "out of memory" : messageOf(thrown)}`);
  };
  if (script.error) fail(context.dump(script.error));
  const done = context.callFunction(finish, context.undefined, script.unwrap());
  if (done.error) fail(context.dump(done.error));
  const jobs = context.runtime.executePendingJobs();
  if (jobs.error) fail(context.dump(jobs.error));
  const state = context.getPromiseState(done.unwrap());
  if (state.type === "rejected") fail(context.dump(state.error));
  if (state.type === "pending") throw new Error("The script waits for a promise that nothing will settle.");
}

async function runJavaScript(code: string, timeoutMs: number, memoryMb: number): Promise<string> {
  // QuickJS's own memory limit does not count correctly in WebAssembly, so the instance itself cannot grow.
  const wasmMemory = new WebAssembly.Memory({ initial: LEAST_MB * PAGES_IN_A_MB, maximum: memoryMb * PAGES_IN_A_MB });
  const engine = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }));
  const context = engine.newRuntime({ maxStackSizeBytes: STACK_BYTES }).newContext();
  let output = "";
  const print = (line: string): void => {
    if (output.length <= LONGEST_OUTPUT) output += `${line}\n`;
  };
  const shortened = (text: string): string =>
    text.length > LONGEST_OUTPUT ? `${text.slice(0, LONGEST_OUTPUT)}… (cut short)` : text.trimEnd();
  try {
    // `vm` is only the clock. Unlike QuickJS's interrupts, it also stops a built-in that never returns.
    runInNewContext("run()", { run: () => evaluate(context, code, print) }, { timeout: timeoutMs });
    return shortened(output);
  } catch (error) {
    const isLate = Reflect.get(Object(error), "code") === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    const problem = isLate ? `The script was stopped after ${timeoutMs} ms.` : messageOf(error);
    throw new Error(shortened(output ? `${problem}\nIt had printed:\n${output}` : problem));
  }
}

export function sandboxTool({ name, description, timeoutMs = 1000, memoryMb = 64 }: SandboxOptions): ToolSource {
  const usual = `Runs JavaScript, and gives what it prints with console.log and the value of its last expression. It has ${timeoutMs} ms and ${memoryMb} MB, and no files, network, modules or timers. Nothing is kept between calls.`;
  return toolOf(
    {
      name,
      description: description ?? usual,
      input: {
        type: "object",
        properties: { code: { type: "string" } },
        required: ["code"],
        additionalProperties: false,
      },
    },
    ({ code }) => runJavaScript(code, timeoutMs, memoryMb),
  );
}
