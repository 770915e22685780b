import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { launchHeld, launchModule } from "../platform/launch.ts";
import { isRunning, PATIENTLY } from "../testing/processes.ts";
import { scratch } from "../testing/scratch.ts";
import { Program } from "./program.ts";

function start(code: string, { on = "pty", launcher = launchModule, taken = undefined, ...options } = {}) {
  const folder = scratch({ "main.mjs": code });
  const launch = launcher("main.mjs");
  let text = "";
  const program = new Program(
    { ...launch, env: { ...launch.env, SHAPEWRIGHT_TERMINAL: on, FORCE_COLOR: "0" } },
    folder,
    (chunks) => {
      text += chunks.map((chunk) => chunk.text).join("");
      return taken;
    },
    { terminal: { columns: 100, rows: 30 }, ...options },
  );
  onTestFinished(() => program.stop());
  const shows = (wanted: string) => expect.poll(() => text, PATIENTLY).toContain(wanted);
  return { program, folder, shows, text: () => text };
}

const IDLE = 'console.log("ready"); setInterval(() => {}, 1000);';

// Windows' console redraws what a program prints, and has no signals.
describe.skipIf(process.platform === "win32")("for a terminal", () => {
  describe.each(["pty", "pipes"])("on %s", (on) => {
    test("lines are echoed and edited, several can be pasted, and Ctrl+D ends the input", async () => {
      const { program, shows, text } = start(
        'console.log("ready"); let all = ""; for await (const part of process.stdin) all += part; console.log(JSON.stringify(all)); process.exit(3);',
        { on },
      );
      await shows("ready\r\n");
      program.write("Adé\x7fa\rwrong\x15one two\x17three\r\x04");
      expect(await program.exited).toEqual({ code: 3, signal: null, stopped: false });
      expect(text()).toContain("Adé\b \ba\r\n");
      expect(text()).toContain('"Ada\\none three\\n"\r\n');
    });

    test("Ctrl+C ends a program, unless it handles that", async () => {
      const { program, shows } = start(`process.once("SIGINT", () => setTimeout(console.log, 0, "not yet")); ${IDLE}`, {
        on,
      });
      await shows("ready");
      program.write("\x03");
      await shows("not yet");
      program.write("\x03");
      expect(await program.exited).toEqual({ code: null, signal: "SIGINT", stopped: false });
    });

    test("Stop ends a busy program and all that it started", async () => {
      const { program, shows, text } = start(
        `import { spawn } from "node:child_process";
        const idle = (detached) => spawn(process.execPath, ["-e", "setTimeout(() => {}, 120000)"], { detached, stdio: "inherit" });
        console.log([process, idle(false), idle(true)].map((p) => p.pid).join()); while (true) {}`,
        { on },
      );
      await shows("\n");
      const pids = text().split(",").map(Number);
      expect(pids.filter(isRunning)).toHaveLength(3);
      program.stop();
      expect((await program.exited).stopped).toBe(true);
      await expect.poll(() => pids.filter(isRunning), PATIENTLY).toEqual([]);
    });

    test("a flood waits for a reader that takes nothing, and loses nothing", async () => {
      let take: (value?: unknown) => void;
      const { program, folder, shows, text } = start(
        `import { writeFileSync } from "node:fs";
        for (let n = 0; n < 200; n++) console.log("é".repeat(9998));
        writeFileSync("done", "");`,
        { on, taken: new Promise((resolve) => (take = resolve)) },
      );
      await shows("é");
      // Time enough for a program that is not held up to finish.
      await start("").program.exited;
      expect(existsSync(join(folder, "done"))).toBe(false);
      take();
      await program.exited;
      expect(text() === `${"é".repeat(9998)}\r\n`.repeat(200)).toBe(true);
    });
  });

  test("a pty has its size, and a program hears when that changes", async () => {
    const { program, shows } = start(
      `const tell = () => console.log(String([process.stdin.isTTY, ...process.stdout.getWindowSize()]));
      process.stdout.on("resize", tell); tell(); setInterval(() => {}, 1000);`,
    );
    await shows("true,100,30");
    program.resize({ columns: 61, rows: 9 });
    await shows("true,61,9");
  });

  test("what a program prints last is kept, even if it ends while nothing is being read", async () => {
    const { program, text } = start('process.stdout.write("€".repeat(69_000) + "end");', {
      taken: new Promise(() => undefined),
    });
    await program.exited;
    expect([text().length, text().slice(-4), text().includes("\ufffd")]).toEqual([69_003, "€end", false]);
  });

  test.runIf(process.platform === "linux")("so is what it prints and ends with while the host is busy", async () => {
    const { program, folder, text } = start(
      `import { writeFileSync } from "node:fs";
      process.stdout.write("x".repeat(6000) + "end");
      writeFileSync("pid", process.pid + "\\n");`,
    );
    const path = join(folder, "pid");
    const hasEnded = (pid = existsSync(path) ? readFileSync(path, "utf8") : "") =>
      pid !== "" && !isRunning(Number(pid));
    const deadline = Date.now() + PATIENTLY.timeout;
    while (!hasEnded() && Date.now() < deadline) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    await program.exited;
    expect([text().length, text().slice(-4)]).toEqual([6003, "xend"]);
  });

  test("a paste that the program never reads holds nothing up", async () => {
    const { program, shows } = start(`process.stdin.setRawMode(true); ${IDLE}`);
    await shows("ready");
    program.write("y\r".repeat(200_000));
    program.stop();
    expect((await program.exited).stopped).toBe(true);
  });

  test("a held program waits to begin, keeps its input, and hands nothing of the channel on", async () => {
    vi.stubEnv("TMPDIR", join(scratch(), "a folder with a name too long for a socket ".repeat(3)));
    onTestFinished(() => vi.unstubAllEnvs());
    mkdirSync(process.env.TMPDIR);
    const { program, text } = start(
      `process.stdin.once("data", (line) => {
        console.log("got", String(line).trim(), Object.keys(process.env).filter((name) => /_(CHANNEL|HOLD)$/.test(name)));
        process.exit();
      });`,
      { launcher: launchHeld },
    );
    program.write("early\r");
    await start("").program.exited;
    expect(text()).toBe("early\r\n");
    program.resize({ columns: 70, rows: 20 });
    program.begin();
    await program.exited;
    expect(text()).toBe("early\r\ngot early []\r\n");
  });

  test("approvals come one at a time, and one that is withdrawn gives way", async () => {
    let shown: { id: number; step: string } | null;
    const { program, text } = start(
      `const ask = (step, { signal } = new AbortController()) => globalThis[Symbol.for("shapewright.approver")]({ step, message: "?", signal });
      const first = new AbortController();
      process.stdin.once("data", () => first.abort()).unref();
      console.log(String(await Promise.all([ask("one", first), ask("two"), ask("three")])));`,
      { onApproval: (approval) => (shown = approval) },
    );
    const asks = (step: string) => expect.poll(() => shown?.step, PATIENTLY).toBe(step);
    await asks("one");
    program.write("\r");
    await asks("two");
    program.answer(shown.id, true);
    await asks("three");
    program.answer(shown.id, false);
    await program.exited;
    expect([text().trim(), shown]).toEqual(["false,true,false", null]);
  });
});
