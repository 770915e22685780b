import { expect, test, vi } from "vitest";
import { scratch } from "../../testing/scratch.ts";
import { Program } from "../program.ts";

vi.mock("./pty.ts", () => ({
  startOnPty() {
    throw new Error("There is no binary for this platform.");
  },
}));

test("where no pty loads, pipes serve", async () => {
  let shown = "";
  const launch = { command: process.execPath, args: ["-e", "process.stdin.pipe(process.stdout)"] };
  const program = new Program(launch, scratch(), (chunks) => (shown += chunks.map(({ text }) => text).join("")), {
    terminal: { columns: 80, rows: 24 },
  });
  program.write("Ada\r\x04");
  expect((await program.exited).code).toBe(0);
  expect(shown).toBe("Ada\r\nAda\r\n");
});
