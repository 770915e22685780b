// The files in testing/version-1 are frozen: every later release must read them whole.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { caseOf } from "../../common/cases/from-trace.ts";
import { readTrace } from "../cases/trace-file.ts";
import { PreferenceFile } from "./preferences.ts";
import { RecoveryFolder } from "./recovery.ts";

const home = join(import.meta.dirname, "testing/version-1");
const stored = (name: string) => JSON.parse(readFileSync(join(home, name), "utf8"));

test("preferences and unsaved edits of the first release are read whole", () => {
  expect(new PreferenceFile(home).current).toMatchObject(stored("preferences.json"));
  expect(new RecoveryFolder(home).abandoned()).toEqual([stored("recovery/one.json")]);
});

test("a trace of the first release still makes a case", async () => {
  const trace = await readTrace(join(home, "trace.json"));
  expect(caseOf(trace, trace.runs[0])).toMatchObject({
    packet: { revisions: 0 },
    result: { outcome: "Published: It runs", revisions: 1 },
  });
});
