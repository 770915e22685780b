import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { orders, project } from "../../cases/testing/orders.ts";

const ASKING = orders({ ask: { kind: "llm", model: "openai/test", code: "Well?", into: "answer" } });
const caseOf = (before: object, changes: object) =>
  JSON.stringify({
    shapewrightCase: 1,
    workflow: "flow",
    packet: before,
    steps: [{ step: "ask", ...changes, returned: "yes" }],
    result: { answer: "yes" },
  });

test("a case fails once its model step stores its answer elsewhere", async () => {
  const { results, edit } = project(ASKING, {
    "a.cases/changed.yaml": caseOf({}, { set: { "packet.answer": "yes" } }),
    "a.cases/same.yaml": caseOf({ answer: "yes" }, {}),
  });
  const failed = (text: string) => ({
    status: "failed",
    difference: { actual: { message: expect.stringContaining(text) } },
  });
  expect(await results()).toMatchObject([{ status: "passed" }, { status: "passed" }]);
  edit('"into":"answer"', '"into":"reply"');
  expect(await results(["--update"])).toMatchObject([failed("no longer writes packet.answer"), failed("is now reply")]);
});

test("a run in which nobody could be asked is not saved as a case", async () => {
  const { cwd, record } = project(orders({ agree: { kind: "approval", code: "Send?" } }));
  expect(await record("sent", {})).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not saved. Nobody could be asked to approve step "agree"'),
  });
  expect(existsSync(join(cwd, "a.cases"))).toBe(false);
});

test("--timeout limits a recording, and a case with the wrong ending is pointed out", async () => {
  const { record, test } = project(orders({ wait: "await sleep(600_000);" }), { "a.cases/old.yml": "" });
  expect(await record("slow", {}, ["--timeout", "1"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("longer than 1 s"),
  });
  expect((await test()).stderr).toContain("old.yml: warning");
});
