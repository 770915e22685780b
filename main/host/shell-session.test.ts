import { expect, onTestFinished, test, vi } from "vitest";
import type { WindowEvents } from "../../common/protocol/api.ts";
import { isAlive } from "../platform/is-alive.ts";
import { scratch } from "../testing/scratch.ts";
import { ShellSession } from "./shell-session.ts";

test.skipIf(process.platform === "win32")("a shell starts in the folder, and its jobs end with it", async () => {
  vi.stubEnv("SHELL", "/bin/sh");
  onTestFinished(() => void vi.unstubAllEnvs());
  let printed = "";
  const window: Pick<WindowEvents, "shellOutput" | "shellExited"> = {
    shellOutput: async (chunks) => {
      printed += chunks.map(({ text }) => text).join("");
    },
    shellExited: vi.fn(),
  };
  const [folder, shell] = [scratch(), new ShellSession(() => window).calls()];
  onTestFinished(shell.stopShell);
  await shell.startShell(folder, { columns: 200, rows: 24 });
  shell.sendToShell('sleep 600 & echo "job $! in $PWD"\r');
  await vi.waitFor(() => expect(printed).toContain(` in ${folder}`), { timeout: 10_000 });
  const job = Number(/job (\d+)/.exec(printed)?.[1]);
  expect(isAlive(job)).toBe(true);
  await shell.stopShell();
  await vi.waitFor(() => expect(isAlive(job)).toBe(false), { timeout: 10_000 });
  expect(window.shellExited).toHaveBeenCalledOnce();
});
