import { expect, onTestFinished, test } from "vitest";
import { Compiler } from "../compiler/driver/compiler.ts";
import { cli } from "../testing/processes.ts";
import { scratch } from "../testing/scratch.ts";
import { parse } from "../testing/workbench.ts";
import { readEnvFile } from "./env-file.ts";

const code = "const { A, B, C, D } = process.env;\nconsole.log(JSON.stringify([A, B, C, D]));";
const text = JSON.stringify({ shapewright: 1, shapes: { app: { code } } });

test("a run gets the .env beside its diagram, but never over what is set", async () => {
  const cwd = scratch({ "app/app.shapes": text, "app/.env": "A=file\nB=file\nC=file\nD=\n", ".env": "A=wrong" });
  const { stdout } = await cli(["run", "app/app.shapes"], { cwd, env: { B: "set", C: "" } });
  expect(JSON.parse(stdout)).toEqual(["file", "set", "", ""]);
});

test("a process that starts before its build has it too", () => {
  const compiler = new Compiler(`${scratch({ ".env": "A=file" })}/app.shapes`);
  onTestFinished(() => compiler.dispose());
  expect(compiler.heldLaunch(parse(text))?.env).toMatchObject({ A: "file" });
});

test("a .env is read as Windows saves it, and one that cannot be read stops nothing", () => {
  const read = (bytes) => readEnvFile(scratch({ ".env": bytes }));
  expect(read(Buffer.from("\ufeffA=é\r\nB=2", "utf16le"))).toEqual({ env: { A: "é", B: "2" } });
  expect(read(Buffer.from("A=é", "latin1"))).toEqual({ env: { A: "é" }, fault: expect.stringContaining("not UTF-8") });
  expect(read("A=\0")).toEqual({ env: {}, fault: expect.stringContaining("not text") });
});

test("a line of blanks, an indented comment or a stray word does not swallow the next variable", () => {
  const folder = scratch({ ".env": "  \nA=1\n  # B=2\nstray\nexport C = 3 # why" });
  expect(readEnvFile(folder).env).toEqual({ A: "1", C: "3" });
});
